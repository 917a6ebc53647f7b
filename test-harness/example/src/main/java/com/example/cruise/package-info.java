/** The code of docs/tutorial.md. */
@NullMarked
package com.example.cruise;

import org.jspecify.annotations.NullMarked;
