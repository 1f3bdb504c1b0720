/** What several parts of the agent need. It depends on none of them. */
package dev.shortrace.agent.support;
