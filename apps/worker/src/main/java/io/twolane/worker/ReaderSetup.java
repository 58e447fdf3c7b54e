package io.twolane.worker;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.serving.view.ReaderRole;
import java.sql.SQLException;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets up the role for outside tools. A database that does not allow it costs a warning and nothing else. */
final class ReaderSetup {
    private static final Logger LOG = LoggerFactory.getLogger(ReaderSetup.class);

    private ReaderSetup() {}

    static void run(Jdbi jdbi, Settings settings) {
        Optional<String> password = settings.find(Setting.POSTGRES_READER_PASSWORD);
        try {
            if (password.isPresent()) {
                ReaderRole.create(jdbi, password.get());
            }
        } catch (SQLException | JdbiException e) {
            LOG.warn("The role for outside tools was not set up; see docs/answers.md: {}", e.getMessage());
        }
        try {
            ReaderRole.grantAll(jdbi);
        } catch (JdbiException e) {
            LOG.warn("The role for outside tools was not given the views: {}", e.getMessage());
        }
    }
}
