package io.twolane.scheduler.run;

import io.twolane.scheduler.state.LowerCaseEnum;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.StoreSession;
import java.util.List;

/** Why a run was stopped. That decides how it ends, whatever becomes of its teardown tasks. */
enum RunStop implements LowerCaseEnum {
    CANCEL,
    TIMEOUT,
    MARK_SUCCESS;

    /** Nobody asked for a timeout, so only that is announced. */
    void end(StoreSession session, long run, String reason, List<String> failedTasks) {
        switch (this) {
            case CANCEL -> RunEnd.record(session, run, RunState.FAILED, reason);
            case TIMEOUT ->
                RunEnd.record(session, run, RunState.FAILED, reason).announceFailure(session, reason, failedTasks);
            case MARK_SUCCESS ->
                RunEnd.record(session, run, RunState.SUCCESS, reason).startFollowers(session);
        }
    }
}
