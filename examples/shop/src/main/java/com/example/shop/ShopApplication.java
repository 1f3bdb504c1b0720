package com.example.shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;

/**
 * A small web shop on which to try shortrace. It has planted bugs, so do not copy from it without care. Each line that
 * takes part in a bug ends with a comment that names the bug. All other code is correct.
 */
@SpringBootApplication
@EnableAsync
@EnableScheduling
public class ShopApplication {
    public static void main(String[] args) {
        SpringApplication.run(ShopApplication.class, args);
    }
}
