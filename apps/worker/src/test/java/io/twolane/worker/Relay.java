package io.twolane.worker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.twolane.database.DatabaseAddress;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;

/** Stands between one worker and PostgreSQL, and makes the worker seem to die or freeze at an exact message. */
final class Relay implements AutoCloseable {
    static final String COMMIT = "COMMIT\0";

    enum Effect {
        /** PostgreSQL never gets the message, nor any other. */
        DIE_BEFORE,
        /** PostgreSQL acts on the message, and the worker never hears of it again. */
        DIE_AFTER,
        /** The message is held back until {@link #thaw}. */
        FREEZE
    }

    /** Springs once, at the first message that holds {@code at} on a connection that has sent {@code after}. */
    record Trap(String after, String at, Effect effect) {}

    private final DatabaseAddress database;
    private final URI target;
    private final Trap trap;
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicBoolean armed = new AtomicBoolean(true);
    private final CountDownLatch thawed = new CountDownLatch(1);
    private volatile boolean sprung;

    Relay(DatabaseAddress database, Trap trap) throws IOException {
        this.database = database;
        this.target = URI.create(database.url().substring("jdbc:".length()));
        this.trap = trap;
        spawn(() -> {
            while (!listener.isClosed()) {
                new Link(listener.accept()).start();
            }
        });
    }

    /** Its connections send each statement's text every time, and in the clear. */
    DatabaseAddress address() {
        Map<String, String> properties = new HashMap<>(database.properties());
        properties.putAll(Map.of("prepareThreshold", "0", "sslmode", "disable"));
        return new DatabaseAddress(
                "jdbc:postgresql://127.0.0.1:" + listener.getLocalPort() + target.getPath(), properties);
    }

    boolean hasSprung() {
        return sprung;
    }

    void thaw() {
        thawed.countDown();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
        thaw();
    }

    private void die() throws IOException {
        close();
        sprung = true;
    }

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    private static void spawn(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException | InterruptedException closed) {
                // One end has gone, which is how every connection ends.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private final class Link {
        /** More than the driver sends at once, so that no statement is split. */
        private static final int BUFFER_BYTES = 1 << 16;

        private final Socket client;
        private final Socket server = new Socket(target.getHost(), target.getPort());
        private boolean primed = trap.after().isEmpty();
        private volatile boolean dieAtReply;
        private volatile boolean frozen;

        Link(Socket client) throws IOException {
            this.client = client;
            for (Socket socket : List.of(client, server)) {
                socket.setTcpNoDelay(true);
                sockets.add(socket);
            }
        }

        void start() {
            spawn(this::requests);
            spawn(this::replies);
        }

        private void requests() throws IOException, InterruptedException {
            try (server) {
                InputStream in = client.getInputStream();
                byte[] buffer = new byte[BUFFER_BYTES];
                for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
                    String message = new String(buffer, 0, length, ISO_8859_1);
                    if (primed && message.contains(trap.at()) && armed.getAndSet(false)) {
                        spring();
                    }
                    primed |= message.contains(trap.after());
                    server.getOutputStream().write(buffer, 0, length);
                }
            }
        }

        private void spring() throws IOException, InterruptedException {
            switch (trap.effect()) {
                case DIE_BEFORE -> die();
                case DIE_AFTER -> dieAtReply = true;
                case FREEZE -> {
                    frozen = true;
                    sprung = true;
                    thawed.await();
                }
            }
        }

        private void replies() throws IOException, InterruptedException {
            try (client) {
                InputStream in = server.getInputStream();
                byte[] buffer = new byte[BUFFER_BYTES];
                for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
                    if (dieAtReply) {
                        die();
                    }
                    if (frozen) {
                        // A frozen worker does not hear that PostgreSQL has ended its session, either.
                        thawed.await();
                    }
                    client.getOutputStream().write(buffer, 0, length);
                }
            }
        }
    }
}
