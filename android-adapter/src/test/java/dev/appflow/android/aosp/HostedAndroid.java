package dev.appflow.android.aosp;

import com.android.server.LocalServices;
import java.lang.instrument.ClassFileTransformer;
import java.lang.invoke.MethodHandles;
import java.security.ProtectionDomain;
import java.util.Set;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Lets AOSP's own classes run in a plain JVM. As they are loaded, their calls out of the process go
 * to {@link Outside}, they stop being final so that they can be mocked, and OomAdjuster and
 * CachedAppOptimizer get the lines that the shipped patch adds. Nothing else of them changes.
 */
public final class HostedAndroid implements LauncherSessionListener {
  private static final Set<String> ROOTS =
      Set.of("android/", "com/android/", "dalvik/", "libcore/");

  /** Not native themselves, but their other end is in another process, or in ART. */
  private static final Set<String> CALLS_OUT =
      Set.of(
          "android/app/ActivityManager.getService",
          "android/app/ActivityTaskManager.getTasks",
          "android/content/res/Resources.getSystem",
          "android/os/ServiceManager.addService",
          "android/provider/DeviceConfig.addOnPropertiesChangedListener",
          "android/provider/DeviceConfig.getProperties",
          "android/provider/DeviceConfig.setProperty",
          "android/system/Os.getpid",
          "android/system/Os.getuid",
          "android/system/Os.gettid",
          "android/system/Os.sysconf",
          "android/util/Log.printlns",
          "com/android/internal/os/BackgroundThread.getHandler",
          "com/android/server/am/OomAdjuster.isChangeEnabled",
          "com/android/server/am/ProcessList.writeLmkd",
          "com/android/server/wm/WindowProcessController.onConfigurationChanged",
          "libcore/util/NativeAllocationRegistry.registerNativeAllocation");

  private static boolean installed;

  @Override
  public void launcherSessionOpened(LauncherSession session) {
    install();
  }

  /** Must come before any of AOSP's classes is loaded. */
  public static synchronized void install() {
    if (!installed) {
      installed = true;
      ByteBuddyAgent.install().addTransformer(new Transformer());
      defineIfAbsent("com/android/server/PackageWatchdog");
    }
  }

  /** Android 16 moved it to a module, and reflection fails on a class with a field of its type. */
  private static void defineIfAbsent(String name) {
    if (ClassLoader.getSystemResource(name + ".class") == null) {
      ClassWriter empty = new ClassWriter(0);
      empty.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
      try {
        MethodHandles.privateLookupIn(LocalServices.class, MethodHandles.lookup())
            .defineClass(empty.toByteArray());
      } catch (IllegalAccessException e) {
        throw new LinkageError(name, e);
      }
    }
  }

  private static final class Transformer implements ClassFileTransformer {
    @Override
    public byte[] transform(
        ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] code) {
      if (name == null || ROOTS.stream().noneMatch(name::startsWith)) {
        return null;
      }
      ClassReader reader = new ClassReader(code);
      ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
      reader.accept(new Rewriter(writer, name), 0);
      return writer.toByteArray();
    }
  }

  private static final class Rewriter extends ClassVisitor {
    private final String owner;

    Rewriter(ClassVisitor next, String owner) {
      super(Opcodes.ASM9, next);
      this.owner = owner;
    }

    @Override
    public void visit(
        int version, int access, String name, String signature, String parent, String[] faces) {
      super.visit(version, access & ~Opcodes.ACC_FINAL, name, signature, parent, faces);
    }

    @Override
    public void visitInnerClass(String name, String outer, String inner, int access) {
      super.visitInnerClass(name, outer, inner, access & ~Opcodes.ACC_FINAL);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      int opened = access & ~(Opcodes.ACC_NATIVE | Opcodes.ACC_FINAL);
      MethodVisitor next = super.visitMethod(opened, name, descriptor, signature, exceptions);
      String method = owner + "." + name;
      if ((access & Opcodes.ACC_NATIVE) != 0 || CALLS_OUT.contains(method)) {
        callOutside(new GeneratorAdapter(next, opened, name, descriptor), method);
        return null;
      }
      return switch (method) {
        case "com/android/server/am/OomAdjuster.applyOomAdjLSP" -> new ScorePatch(next);
        case "com/android/server/am/CachedAppOptimizer.compactApp" -> new CompactionPatch(next);
        default -> next;
      };
    }

    private static void callOutside(GeneratorAdapter body, String method) {
      body.visitCode();
      body.push(method.substring(method.lastIndexOf('/') + 1));
      body.loadArgArray();
      body.push(body.getReturnType().getDescriptor());
      body.invokeStatic(
          Type.getType(Outside.class), Method.getMethod("Object call(String, Object[], String)"));
      body.unbox(body.getReturnType());
      body.returnValue();
      body.endMethod();
    }
  }

  /** Returns false at the start, as the patch does, if the hook says so. */
  private static final class CompactionPatch extends MethodVisitor {
    CompactionPatch(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitCode() {
      Label stock = new Label();
      super.visitCode();
      super.visitVarInsn(Opcodes.ALOAD, 1);
      super.visitVarInsn(Opcodes.ALOAD, 3);
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          "com/android/server/am/AppFlowHook",
          "skipsCompaction",
          "(Lcom/android/server/am/ProcessRecord;"
              + "Lcom/android/server/am/CachedAppOptimizer$CompactSource;)Z",
          false);
      super.visitJumpInsn(Opcodes.IFEQ, stock);
      super.visitInsn(Opcodes.ICONST_0);
      super.visitInsn(Opcodes.IRETURN);
      super.visitLabel(stock);
      super.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    }
  }

  /** Calls the hook where the patch does: just before the raw score is first read. */
  private static final class ScorePatch extends MethodVisitor {
    private boolean applied;

    ScorePatch(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (!applied && name.equals("getCurRawAdj")) {
        applied = true;
        super.visitVarInsn(Opcodes.ALOAD, 1);
        super.visitMethodInsn(
            Opcodes.INVOKESTATIC,
            "com/android/server/am/AppFlowHook",
            "rescore",
            "(Lcom/android/server/am/ProcessRecord;)V",
            false);
      }
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }
}
