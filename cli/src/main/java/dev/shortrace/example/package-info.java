/** The service that {@code shortrace demo} runs. Its races are on purpose. */
package dev.shortrace.example;
