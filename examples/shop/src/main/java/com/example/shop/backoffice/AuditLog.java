package com.example.shop.backoffice;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Correct: entries pass through a blocking queue to the one thread that numbers and writes them. */
@Component
class AuditLog {
    private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);

    private final BlockingQueue<Entry> queue = new LinkedBlockingQueue<>(1000);
    private final Thread writer = new Thread(this::write, "audit-writer");

    private static class Entry {
        long number;
        String who;
        String what;
    }

    void record(String who, String what) {
        Entry entry = new Entry();
        entry.who = who;
        entry.what = what;
        if (!queue.offer(entry)) {
            LOG.warn("The audit log is full");
        }
    }

    @PostConstruct
    void start() {
        writer.start();
    }

    @PreDestroy
    void stop() {
        writer.interrupt();
    }

    private void write() {
        try {
            for (long number = 1; ; number++) {
                Entry entry = queue.take();
                entry.number = number;
                LOG.info("Audit {}: {} {}", entry.number, entry.who, entry.what);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
