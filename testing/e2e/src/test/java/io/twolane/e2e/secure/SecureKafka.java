package io.twolane.e2e.secure;

import io.twolane.embedded.EmbeddedService;
import io.twolane.embedded.KafkaService;
import io.twolane.testing.TestAuthority;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** A broker that enforces ACLs on a SASL_SSL port. Its plain port is for the test, which may do anything there. */
record SecureKafka(KafkaService plain, int port, TestAuthority tls) implements EmbeddedService {
    static final String USER = "twolane";

    @Override
    public String name() {
        return plain.name();
    }

    @Override
    public ProcessBuilder command() throws IOException {
        ProcessBuilder command = plain.command();
        Files.writeString(plain.folder().resolve("server.pem"), tls.key() + tls.certificate());
        Files.writeString(
                plain.folder().resolve("server.properties"),
                """
                listeners=PLAINTEXT://%1$s,SECURE://%2$s,CONTROLLER://127.0.0.1:%3$d
                advertised.listeners=PLAINTEXT://%1$s,SECURE://%2$s
                listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SECURE:SASL_SSL,CONTROLLER:PLAINTEXT
                sasl.enabled.mechanisms=SCRAM-SHA-512
                listener.name.secure.scram-sha-512.sasl.jaas.config=\
                org.apache.kafka.common.security.scram.ScramLoginModule required;
                ssl.keystore.type=PEM
                ssl.keystore.location=server.pem
                authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
                super.users=User:ANONYMOUS
                """.formatted(plain.servers(), servers(), plain.controllerPort()),
                StandardOpenOption.APPEND);
        return command;
    }

    @Override
    public boolean isReady(ProcessHandle process) {
        return plain.isReady(process);
    }

    String servers() {
        return "127.0.0.1:" + port;
    }

    static String properties(String password) {
        return """
                security.protocol=SASL_SSL
                sasl.mechanism=SCRAM-SHA-512
                sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required \
                username="%s" password="%s";
                """.formatted(USER, password);
    }

    void addUser(String password) throws ExecutionException, InterruptedException {
        try (Admin admin = admin()) {
            ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(USER, scram, password)))
                    .all()
                    .get();
        }
    }

    void allow(ResourceType type, String prefix, AclOperation... operations)
            throws ExecutionException, InterruptedException {
        ResourcePattern resource = new ResourcePattern(type, prefix, PatternType.PREFIXED);
        try (Admin admin = admin()) {
            admin.createAcls(Stream.of(operations)
                            .map(operation ->
                                    new AccessControlEntry("User:" + USER, "*", operation, AclPermissionType.ALLOW))
                            .map(entry -> new AclBinding(resource, entry))
                            .toList())
                    .all()
                    .get();
        }
    }

    private Admin admin() {
        return Admin.create(Map.<String, Object>of("bootstrap.servers", plain.servers()));
    }
}
