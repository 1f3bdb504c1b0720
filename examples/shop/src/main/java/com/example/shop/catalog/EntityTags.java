package com.example.shop.catalog;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.springframework.stereotype.Component;

/** Bug: a {@code MessageDigest} has state, so two requests that share it mix their input. */
@Component
class EntityTags {
    private final MessageDigest digest;

    EntityTags() throws NoSuchAlgorithmException {
        digest = MessageDigest.getInstance("SHA-256");
    }

    String of(String content) {
        byte[] hash = digest.digest(content.getBytes(StandardCharsets.UTF_8)); // race: shared-digest
        return HexFormat.of().formatHex(hash, 0, 8);
    }
}
