/*
 * The functions of dev.appflow.android.jni.Jni, for bionic and glibc on 32 and 64 bits.
 *
 * Each returns a negated errno on failure, and none throws. Arrays are copied, never pinned, so a
 * call that blocks cannot hold up the garbage collector. Mapped memory is never touched, so a file
 * that shrinks cannot raise SIGBUS.
 *
 * A call that system_server's seccomp filter does not list kills it. Check bionic's lists before
 * adding one.
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <errno.h>
#include <fcntl.h>
#include <jni.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/vfs.h>
#include <unistd.h>

/* Older headers lack these. They are the same on x86 and ARM. */
#ifndef __NR_pidfd_send_signal
#define __NR_pidfd_send_signal 424
#endif
#ifndef __NR_pidfd_open
#define __NR_pidfd_open 434
#endif
#ifndef __NR_process_madvise
#define __NR_process_madvise 440
#endif
#ifndef MADV_PAGEOUT
#define MADV_PAGEOUT 21
#endif

/* No C library declares ioprio_set or its constants. */
enum { IO_WHO_THREAD = 1, IO_BEST_EFFORT = 2 << 13, IO_LOWEST_LEVEL = 7 };

/* As in Jni.java. */
enum { INTERFACE_VERSION = 2 };
enum { ACCESS_PATH, ACCESS_READ, ACCESS_WRITE, ACCESS_REPLACE, ACCESS_READ_WRITE, ACCESS_COUNT };
enum { ADVICE_NORMAL, ADVICE_RANDOM, ADVICE_WILL_NEED, ADVICE_DONT_NEED, ADVICE_COUNT };
enum { WAKE_URGENT, WAKE_CANCELLED, WAKE_BROKEN };
enum {
  STATUS_REGULAR,
  STATUS_SIZE,
  STATUS_MODIFIED_SECONDS,
  STATUS_MODIFIED_NANOS,
  STATUS_FILE_SYSTEM_TYPE,
  STATUS_FILE_SYSTEM_BLOCKS,
  STATUS_FIELDS
};

/* Fits a 32-bit size_t, and is about the most that the kernel sends at once. */
enum { MAX_SEND_BYTES = 1 << 30 };

enum { PAGES_PER_MINCORE = 4096 };

/* SystemCalls.MAX_RANGES. */
enum { MAX_RANGES = 256 };

/* Exported by name: registering them would fail if a shrinker had dropped an unused method. */
#define NATIVE(type, name, ...)                                   \
  JNIEXPORT type JNICALL Java_dev_appflow_android_jni_Jni_##name( \
      JNIEnv *env __attribute__((unused)), jclass owner __attribute__((unused)), ##__VA_ARGS__)

static long or_errno(long result) {
  return result == -1 ? -errno : result;
}

#define UNINTERRUPTED(call) or_errno(TEMP_FAILURE_RETRY(call))

static size_t page_bytes(void) {
  return (size_t)sysconf(_SC_PAGESIZE);
}

static jsize length_of(JNIEnv *env, jarray array) {
  return array == NULL ? -1 : (*env)->GetArrayLength(env, array);
}

/* Whether a 32-bit process would see the same range, and it does not wrap around. */
static bool is_addressable(jlong address, jlong length) {
  uintptr_t end;
  return address >= 0 && length > 0 && !__builtin_add_overflow(address, length, &end);
}

static void *to_pointer(jlong address) {
  return (void *)(uintptr_t)address;
}

static int copy_path(JNIEnv *env, jbyteArray bytes, char path[PATH_MAX]) {
  jsize length = length_of(env, bytes);
  if (length < 0) return -EINVAL;
  if (length >= PATH_MAX) return -ENAMETOOLONG;
  (*env)->GetByteArrayRegion(env, bytes, 0, length, (jbyte *)path);
  path[length] = '\0';
  /* With a NUL inside, the kernel would see another path. */
  return strlen(path) == (size_t)length ? 0 : -ENOENT;
}

NATIVE(jint, version) {
  return INTERFACE_VERSION;
}

NATIVE(jint, pageSize) {
  return (jint)page_bytes();
}

NATIVE(jint, errorText, jint error, jbyteArray text) {
  jsize room = length_of(env, text);
  if (room < 0) return -EINVAL;
  const char *message = strerror(error);
  jsize length = (jsize)strnlen(message, (size_t)room);
  (*env)->SetByteArrayRegion(env, text, 0, length, (const jbyte *)message);
  return length;
}

NATIVE(jint, open, jbyteArray name, jint access) {
  static const int flags[ACCESS_COUNT] = {
      [ACCESS_PATH] = O_PATH,
      [ACCESS_READ] = O_RDONLY | O_NONBLOCK,
      [ACCESS_WRITE] = O_WRONLY,
      [ACCESS_REPLACE] = O_WRONLY | O_TRUNC,
      [ACCESS_READ_WRITE] = O_RDWR | O_NONBLOCK,
  };
  if (access < 0 || access >= ACCESS_COUNT) return -EINVAL;
  char path[PATH_MAX];
  int error = copy_path(env, name, path);
  if (error != 0) return error;
  return (jint)UNINTERRUPTED(open64(path, flags[access] | O_CLOEXEC | O_NOCTTY));
}

NATIVE(jint, close, jint fd) {
  /* Not retried: Linux frees the descriptor even when it reports EINTR. */
  return (jint)or_errno(close(fd));
}

NATIVE(jint, readLink, jbyteArray name, jbyteArray result) {
  char path[PATH_MAX];
  int error = copy_path(env, name, path);
  if (error != 0) return error;
  char target[PATH_MAX];
  jint length = (jint)UNINTERRUPTED(readlink(path, target, sizeof(target)));
  if (length < 0) return length;
  if (length == PATH_MAX || length > length_of(env, result)) return -ENAMETOOLONG;
  (*env)->SetByteArrayRegion(env, result, 0, length, (const jbyte *)target);
  return length;
}

NATIVE(jint, status, jint fd, jlongArray result) {
  if (length_of(env, result) != STATUS_FIELDS) return -EINVAL;
  struct stat64 file;
  struct statfs64 file_system;
  if (TEMP_FAILURE_RETRY(fstat64(fd, &file)) == -1) return -errno;
  if (TEMP_FAILURE_RETRY(fstatfs64(fd, &file_system)) == -1) return -errno;
  const jlong fields[STATUS_FIELDS] = {
      [STATUS_REGULAR] = S_ISREG(file.st_mode),
      [STATUS_SIZE] = file.st_size,
      [STATUS_MODIFIED_SECONDS] = file.st_mtim.tv_sec,
      [STATUS_MODIFIED_NANOS] = file.st_mtim.tv_nsec,
      /* Signed in 32-bit glibc, where f2fs's number would come out negative. */
      [STATUS_FILE_SYSTEM_TYPE] = (uint32_t)file_system.f_type,
      [STATUS_FILE_SYSTEM_BLOCKS] = (jlong)file_system.f_blocks,
  };
  (*env)->SetLongArrayRegion(env, result, 0, STATUS_FIELDS, fields);
  return 0;
}

NATIVE(jint, write, jint fd, jbyteArray bytes) {
  jsize length = length_of(env, bytes);
  if (length < 0) return -EINVAL;
  jbyte *copy = malloc((size_t)length + 1);
  if (copy == NULL) return -ENOMEM;
  (*env)->GetByteArrayRegion(env, bytes, 0, length, copy);
  /* Not retried: an interrupted write to memory.reclaim has done part of its work. */
  jint written = (jint)or_errno(write(fd, copy, (size_t)length));
  free(copy);
  return written;
}

NATIVE(jlong, send, jint to_fd, jint from_fd, jlong offset, jlong length) {
  if (offset < 0 || length < 0) return -EINVAL;
  off64_t position = offset;
  size_t count = (size_t)(length < MAX_SEND_BYTES ? length : MAX_SEND_BYTES);
  return UNINTERRUPTED(sendfile64(to_fd, from_fd, &position, count));
}

NATIVE(jint, advise, jint fd, jlong offset, jlong length, jint advice) {
  static const int numbers[ADVICE_COUNT] = {
      [ADVICE_NORMAL] = POSIX_FADV_NORMAL,
      [ADVICE_RANDOM] = POSIX_FADV_RANDOM,
      [ADVICE_WILL_NEED] = POSIX_FADV_WILLNEED,
      [ADVICE_DONT_NEED] = POSIX_FADV_DONTNEED,
  };
  if (offset < 0 || length < 0 || advice < 0 || advice >= ADVICE_COUNT) return -EINVAL;
  return -posix_fadvise64(fd, offset, length, numbers[advice]);
}

NATIVE(jint, flush, jint fd) {
  return (jint)UNINTERRUPTED(fdatasync(fd));
}

NATIVE(jint, lockFile, jint fd) {
  return (jint)UNINTERRUPTED(flock(fd, LOCK_EX | LOCK_NB));
}

NATIVE(jlong, map, jint fd, jlong offset, jlong length) {
  if (offset < 0 || !is_addressable(0, length)) return -EINVAL;
  void *address = mmap64(NULL, (size_t)length, PROT_READ, MAP_SHARED, fd, offset);
  /* Through uintptr_t, so that an address above 2 GiB is not taken for an error. */
  return address == MAP_FAILED ? -errno : (jlong)(uintptr_t)address;
}

NATIVE(jint, residency, jlong address, jlong length, jbyteArray result) {
  jlong page = (jlong)page_bytes();
  jsize pages = length_of(env, result);
  if (!is_addressable(address, length) || pages != (length - 1) / page + 1) return -EINVAL;
  unsigned char vector[PAGES_PER_MINCORE];
  for (jsize done = 0; done < pages;) {
    jsize count = pages - done < PAGES_PER_MINCORE ? pages - done : PAGES_PER_MINCORE;
    char *start = (char *)to_pointer(address) + (size_t)(done * page);
    if (mincore(start, (size_t)(count * page), vector) == -1) return -errno;
    (*env)->SetByteArrayRegion(env, result, done, count, (const jbyte *)vector);
    done += count;
  }
  return 0;
}

NATIVE(jint, lockPages, jlong address, jlong length) {
  if (!is_addressable(address, length)) return -EINVAL;
  if (madvise(to_pointer(address), (size_t)length, MADV_RANDOM) == -1) return -errno;
  return (jint)UNINTERRUPTED(mlock(to_pointer(address), (size_t)length));
}

NATIVE(jint, unmap, jlong address, jlong length) {
  if (!is_addressable(address, length)) return -EINVAL;
  return (jint)or_errno(munmap(to_pointer(address), (size_t)length));
}

NATIVE(jint, setThreadNice, jint nice) {
  /* On Linux this call and the next take 0 to mean the thread. */
  return (jint)or_errno(setpriority(PRIO_PROCESS, 0, nice));
}

NATIVE(jint, setThreadIoLevel, jint level) {
  if (level < 0 || level > IO_LOWEST_LEVEL) return -EINVAL;
#if defined(__ANDROID__) && !defined(__LP64__)
  /* The seccomp filter lists ioprio_set for 64-bit processes only. */
  return -ENOSYS;
#else
  return (jint)or_errno(syscall(__NR_ioprio_set, IO_WHO_THREAD, 0, IO_BEST_EFFORT | level));
#endif
}

NATIVE(jint, openEvent) {
  return (jint)or_errno(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
}

NATIVE(jint, isReady, jint fd) {
  if (fd < 0) return -EBADF;
  struct pollfd watched = {.fd = fd, .events = POLLIN};
  return (jint)UNINTERRUPTED(poll(&watched, 1, 0));
}

NATIVE(jint, awaitUrgent, jint fd, jint cancel_fd) {
  /* poll passes over a negative descriptor, and would sleep for ever. */
  if (fd < 0 || cancel_fd < 0) return -EBADF;
  struct pollfd watched[] = {{.fd = fd, .events = POLLPRI}, {.fd = cancel_fd, .events = POLLIN}};
  if (TEMP_FAILURE_RETRY(poll(watched, 2, -1)) == -1) return -errno;
  if (watched[1].revents != 0) return WAKE_CANCELLED;
  return watched[0].revents == POLLPRI ? WAKE_URGENT : WAKE_BROKEN;
}

NATIVE(jint, openProcess, jint pid) {
  /* A pidfd is always close-on-exec. */
  return (jint)or_errno(syscall(__NR_pidfd_open, pid, 0));
}

NATIVE(jint, kill, jint pidfd) {
  /* Newer kernels take some negative descriptors to mean the caller. */
  if (pidfd < 0) return -EBADF;
  return (jint)or_errno(syscall(__NR_pidfd_send_signal, pidfd, SIGKILL, NULL, 0));
}

NATIVE(jlong, adviseProcess, jint pidfd, jboolean page_out, jlongArray ranges) {
  jlong given[2 * MAX_RANGES];
  struct iovec vector[MAX_RANGES];
  jsize length = length_of(env, ranges);
  if (pidfd < 0) return -EBADF;
  if (length < 2 || length > 2 * MAX_RANGES || length % 2 != 0) return -EINVAL;
  (*env)->GetLongArrayRegion(env, ranges, 0, length, given);
  /* As in the kernel, a bad range ends the list. */
  size_t count = 0;
  for (; count < (size_t)length / 2; count++) {
    jlong address = given[2 * count], bytes = given[2 * count + 1];
    if (!is_addressable(address, bytes)) break;
    vector[count] = (struct iovec){.iov_base = to_pointer(address), .iov_len = (size_t)bytes};
  }
  if (count == 0) return -EINVAL;
  int advice = page_out ? MADV_PAGEOUT : MADV_WILLNEED;
  return UNINTERRUPTED(syscall(__NR_process_madvise, pidfd, vector, count, advice, 0));
}
