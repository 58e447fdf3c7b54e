package io.twolane.e2e.helm;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.Running;
import io.twolane.embedded.PortAllocator;
import io.twolane.testing.TestAuthority;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Kubernetes' own API server, on loopback. It checks and stores objects, and there is nothing to run them. */
final class ApiServer implements AutoCloseable {
    final TestAuthority tls = TestAuthority.create("Kubernetes");
    final int port;

    private final Path folder = Folders.fresh("kubernetes");
    private final Running etcd;
    private final Running server;

    ApiServer() throws IOException {
        PortAllocator ports = new PortAllocator();
        port = ports.any();
        String store = "http://127.0.0.1:" + ports.any();
        Files.writeString(folder.resolve("ca.pem"), tls.authority());
        Path keys = Files.writeString(folder.resolve("server.pem"), tls.certificate() + tls.key());
        Path tokens = Files.writeString(folder.resolve("tokens.csv"), "for-tests,admin,1,system:masters\n");
        etcd = Chart.program("etcd")
                .start(
                        "--data-dir=" + folder.resolve("etcd"),
                        "--listen-client-urls=" + store,
                        "--advertise-client-urls=" + store,
                        "--listen-peer-urls=http://127.0.0.1:" + ports.any());
        server = Chart.program("kube-apiserver")
                .start(
                        "--etcd-servers=" + store,
                        "--bind-address=127.0.0.1",
                        "--advertise-address=127.0.0.1",
                        "--secure-port=" + port,
                        "--endpoint-reconciler-type=none",
                        "--service-cluster-ip-range=10.0.0.0/24",
                        "--tls-cert-file=" + keys,
                        "--tls-private-key-file=" + keys,
                        "--token-auth-file=" + tokens,
                        "--authorization-mode=RBAC",
                        "--disable-admission-plugins=ServiceAccount",
                        "--service-account-issuer=tests",
                        "--service-account-key-file=" + keys,
                        "--service-account-signing-key-file=" + keys);
    }

    void awaitReady() {
        Patience.await("the API server")
                .failFast(() ->
                        assertThat(server.handle().isAlive()).as(server::output).isTrue())
                .until(() -> PortAllocator.accepts(PortAllocator.LOOPBACK, port)
                        && kubectl("", "get", "--raw=/readyz").exitCode() == 0);
    }

    Launcher.Result kubectl(String input, String... arguments) {
        Stream<String> access = Stream.of(
                "--kubeconfig=/dev/null",
                "--cache-dir=" + folder.resolve("cache"),
                "--server=https://127.0.0.1:" + port,
                "--certificate-authority=" + folder.resolve("ca.pem"),
                "--token=for-tests");
        return Chart.program("kubectl")
                .pipe(input, Stream.concat(access, Stream.of(arguments)).toArray(String[]::new));
    }

    /** Gives what a command prints, which must succeed with no warning. */
    String ok(String input, String... arguments) {
        Launcher.Result result = kubectl(input, arguments);
        assertThat(result.err()).isEmpty();
        assertThat(result.exitCode()).isZero();
        return result.out();
    }

    @Override
    public void close() {
        server.kill();
        etcd.kill();
    }
}
