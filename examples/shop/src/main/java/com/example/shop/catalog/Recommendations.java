package com.example.shop.catalog;

import java.util.Comparator;
import java.util.List;
import org.springframework.stereotype.Service;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Correct: each candidate moves through Reactor's threads, and only one stage works on it at a time. */
@Service
class Recommendations {
    private final ProductCache products;

    Recommendations(ProductCache products) {
        this.products = products;
    }

    private static class Candidate {
        long id;
        String name;
        int cents;
        int distance;
    }

    List<String> similarTo(Product product) {
        List<Candidate> ranked = Flux.range(1, 4)
                .map(step -> candidate((product.getId() + step) % 20 + 1))
                .publishOn(Schedulers.boundedElastic())
                .doOnNext(this::load)
                .publishOn(Schedulers.parallel())
                .doOnNext(candidate -> candidate.distance = Math.abs(candidate.cents - product.getCents()))
                .collectSortedList(Comparator.comparingInt(candidate -> candidate.distance))
                .block();
        return ranked.stream().map(candidate -> candidate.name).toList();
    }

    private static Candidate candidate(long id) {
        Candidate candidate = new Candidate();
        candidate.id = id;
        return candidate;
    }

    private void load(Candidate candidate) {
        Product product = products.get(candidate.id);
        candidate.name = product.getName();
        candidate.cents = product.getCents();
    }
}
