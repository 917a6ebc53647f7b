/** The Linux system calls and files that tell of cores and priorities. */
@NullMarked
package dev.reprise.kernel.internal.linux;

import org.jspecify.annotations.NullMarked;
