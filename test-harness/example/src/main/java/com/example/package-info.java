/** An application as a user would write it. All the Java in the docs is taken from here. */
@NullMarked
package com.example;

import org.jspecify.annotations.NullMarked;
