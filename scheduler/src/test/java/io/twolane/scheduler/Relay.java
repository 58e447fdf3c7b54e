package io.twolane.scheduler;

import io.twolane.database.DatabaseAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A way to the tests' PostgreSQL that can be cut and mended. */
final class Relay implements AutoCloseable {
    private final DatabaseAddress target;
    private final int targetPort;
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private boolean cut;

    Relay(DatabaseAddress target) throws IOException {
        this.target = target;
        this.targetPort = URI.create(target.url().substring("jdbc:".length())).getPort();
        threads.submit(() -> {
            while (true) {
                connect(listener.accept());
            }
        });
    }

    DatabaseAddress address() {
        return new DatabaseAddress(
                target.url().replace(":" + targetPort + "/", ":" + listener.getLocalPort() + "/"), target.properties());
    }

    synchronized void cut() throws IOException {
        cut = true;
        for (Socket socket : sockets) {
            socket.close();
        }
        sockets.clear();
    }

    synchronized void mend() {
        cut = false;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
        threads.shutdownNow();
    }

    private synchronized void connect(Socket client) throws IOException {
        if (cut) {
            client.close();
            return;
        }
        Socket server = new Socket(InetAddress.getLoopbackAddress(), targetPort);
        copy(client, server);
        copy(server, client);
    }

    private void copy(Socket from, Socket to) throws IOException {
        sockets.add(from);
        to.setTcpNoDelay(true);
        threads.submit(() -> {
            try (from;
                    to) {
                return from.getInputStream().transferTo(to.getOutputStream());
            }
        });
    }
}
