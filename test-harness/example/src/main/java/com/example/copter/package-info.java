/** Three linked tasks that hold the roll angle of a craft with two rotors. */
@NullMarked
package com.example.copter;

import org.jspecify.annotations.NullMarked;
