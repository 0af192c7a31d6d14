package com.android.server.appflow;

import static java.nio.charset.StandardCharsets.UTF_8;

import android.content.Context;
import android.os.Binder;
import android.os.ParcelFileDescriptor;
import android.os.Process;
import com.android.internal.util.DumpUtils;
import dev.appflow.android.PolicyService;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;

/** {@code dumpsys appflow} and {@code cmd appflow}. It takes no other calls. */
final class AppFlowBinder extends Binder {
  private final Context context;
  private final PolicyService service;

  AppFlowBinder(Context context, PolicyService service) {
    this.context = context;
    this.service = service;
  }

  @Override
  protected void dump(FileDescriptor fd, PrintWriter out, String[] arguments) {
    // The ranking tells which apps are used, and when.
    if (DumpUtils.checkDumpAndUsageStatsPermission(context, AppFlowService.TAG, out)) {
      service.dump(out);
    }
  }

  /** {@link Binder} has made the same check, and closes the descriptors. */
  @Override
  public int handleShellCommand(
      ParcelFileDescriptor in,
      ParcelFileDescriptor out,
      ParcelFileDescriptor err,
      String[] arguments) {
    int uid = Binder.getCallingUid();
    if (uid != Process.SHELL_UID && uid != Process.ROOT_UID) {
      throw new SecurityException("cmd appflow is for the shell and root alone");
    }
    return service.command(
        List.of(arguments),
        new FileOutputStream(out.getFileDescriptor()),
        new PrintWriter(
            new OutputStreamWriter(new FileOutputStream(err.getFileDescriptor()), UTF_8)));
  }
}
