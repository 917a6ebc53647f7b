package com.example.cruise;

import com.example.cruise.CruiseController.Pedals;
import com.example.cruise.CruiseController.Wheels;

/** Stands in for your hardware. */
final class Car {
    private double speed = 24;

    Wheels wheels() {
        return new Wheels(speed, speed);
    }

    /** Holds the pedals for 20 ms. */
    void press(Pedals pedals) {
        speed += 0.02 * (3 * pedals.throttle() - 8 * pedals.brake() - 0.02 * speed);
    }

    void coast() {
        press(new Pedals(0, 0));
    }
}
