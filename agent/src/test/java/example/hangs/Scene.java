package example.hangs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;

/** Some threads, named {@code name-0} and so on, that meet once each holds its first lock. */
final class Scene {
    interface Part {
        void play(Scene scene) throws Exception;
    }

    final List<Thread> threads = new ArrayList<>();

    private final CountDownLatch meeting;

    private Scene(int parties) {
        meeting = new CountDownLatch(parties);
    }

    static Scene start(String name, Part... parts) {
        return start(Thread::new, name, parts);
    }

    static Scene start(ThreadFactory factory, String name, Part... parts) {
        Scene scene = new Scene(parts.length);
        for (Part part : parts) {
            Thread thread = factory.newThread(() -> {
                try {
                    part.play(scene);
                } catch (InterruptedException expected) {
                    // The scene is over.
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
            });
            thread.setName(name + "-" + scene.threads.size());
            thread.setDaemon(true);
            scene.threads.add(thread);
        }
        scene.threads.forEach(Thread::start);
        return scene;
    }

    void meet() throws InterruptedException {
        meeting.countDown();
        meeting.await();
    }
}
