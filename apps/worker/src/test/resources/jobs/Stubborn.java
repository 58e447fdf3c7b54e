import java.util.concurrent.Semaphore;

/** Has a thread that never ends, and does not heed SIGTERM. Throws if it is given an argument. */
public class Stubborn {
    public static void main(String[] args) {
        Semaphore never = new Semaphore(0);
        new Thread(never::acquireUninterruptibly).start();
        if (args.length > 0) {
            throw new IllegalStateException(args[0]);
        }
        Runtime.getRuntime().addShutdownHook(new Thread(never::acquireUninterruptibly));
        System.out.println("process " + ProcessHandle.current().pid() + " waits");
        never.acquireUninterruptibly();
    }
}
