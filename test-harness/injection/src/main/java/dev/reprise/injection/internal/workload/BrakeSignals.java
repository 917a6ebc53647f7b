package dev.reprise.injection.internal.workload;

/** A {@link Brake}'s signals as words, for a vehicle that is in another process than its law. */
public final class BrakeSignals {
    private BrakeSignals() {}

    public static long wheelSpeed(Brake law) {
        return Double.doubleToRawLongBits(law.wheelSpeed);
    }

    public static long vehicleSpeed(Brake law) {
        return Double.doubleToRawLongBits(law.vehicleSpeed);
    }

    public static long force(Brake law) {
        return Double.doubleToRawLongBits(law.force);
    }

    public static void setSpeeds(Brake law, long wheel, long vehicle) {
        law.wheelSpeed = Double.longBitsToDouble(wheel);
        law.vehicleSpeed = Double.longBitsToDouble(vehicle);
    }

    public static void setForce(Brake law, long force) {
        law.force = Double.longBitsToDouble(force);
    }
}
