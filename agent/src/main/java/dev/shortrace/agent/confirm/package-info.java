/**
 * Decides where threads are held so that a suspect can be proved. The trap is that of TSVD (Li et al., SOSP 2019): if
 * another thread makes a conflicting access while one is held just after its write, nothing can have ordered the two.
 */
package dev.shortrace.agent.confirm;
