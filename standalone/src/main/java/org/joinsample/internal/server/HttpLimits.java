package org.joinsample.internal.server;

import java.io.IOException;
import java.net.InetAddress;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.apache.calcite.avatica.server.ServerCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.server.handler.SizeLimitHandler;
import org.eclipse.jetty.server.handler.StatisticsHandler;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Sets up Avatica's Jetty: one address, a cap on requests, and threads that end when idle. */
record HttpLimits(InetAddress address, Limits limits) implements ServerCustomizer<Server> {
  private static final int IDLE_THREAD_MILLIS = 250;

  @Override
  public void customize(Server server) {
    // Left alone, it would listen on every interface.
    ((ServerConnector) server.getConnectors()[0]).setHost(address.getHostAddress());
    QueuedThreadPool threads = (QueuedThreadPool) server.getThreadPool();
    threads.setMaxThreads(threads.getMaxThreads() + limits.connections());
    threads.setIdleTimeout(IDLE_THREAD_MILLIS);
    threads.setReservedThreads(0);
    ErrorHandler errors = new ErrorHandler();
    errors.setShowStacks(false);
    server.setErrorHandler(errors);
    SizeLimitHandler gate =
        new SizeLimitHandler(Limits.REQUEST_BYTES, -1) {
          @Override
          public void handle(
              String target,
              org.eclipse.jetty.server.Request base,
              HttpServletRequest request,
              HttpServletResponse response)
              throws IOException, ServletException {
            // A web page in the user's browser can reach loopback too, and says where it is from.
            if (request.getMethod().equals("POST") && request.getHeader("Origin") == null) {
              super.handle(target, base, request, response);
              return;
            }
            base.setHandled(true);
            response.setStatus(HttpServletResponse.SC_FORBIDDEN);
            response.setContentType("text/plain");
            response
                .getWriter()
                .println("This is a joinsample server. Connect with Avatica's JDBC driver.");
          }
        };
    gate.setHandler(server.getHandler());
    // With this, a stop waits for the responses that are under way.
    StatisticsHandler counter = new StatisticsHandler();
    counter.setHandler(gate);
    server.setHandler(counter);
    server.setStopTimeout(Limits.STOP_WAIT.toMillis());
  }
}
