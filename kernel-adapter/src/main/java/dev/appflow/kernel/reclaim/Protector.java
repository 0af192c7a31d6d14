package dev.appflow.kernel.reclaim;

import dev.appflow.proto.AppId;
import dev.appflow.proto.Protect;
import java.io.IOException;

/** Keeps file ranges from being reclaimed. The caller ends each lease with {@link #release}. */
interface Protector {
  /** Takes on an app that has no protection now. The work is left to {@link #step}. */
  void protect(Lease<Protect> lease);

  void release(AppId app) throws IOException;

  void releaseAll() throws IOException;

  /** Does a short slice of work, and returns when more is due: {@link Long#MAX_VALUE} if none. */
  long step(long nowMs) throws IOException;
}
