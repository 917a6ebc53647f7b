package dev.reprise.injection.internal.workload.swerve;

import dev.reprise.injection.internal.model.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A robot whose modules lag their commands, whose encoders read long, whose gyro drops out and whose cameras are late. Its
 * planner sends it to a new goal at fixed intervals.
 */
public final class SwerveRobot {
    private static final double DRIVE_LAG_SECONDS = 0.03;
    private static final double STEERING_RATE = 30;

    /** The treads are worn, so dead reckoning alone drifts. */
    private static final double ENCODER_SCALE = 1.04;

    private static final double CAMERA_DEVIATION = 0.01;
    private static final int MOST_CAMERA_LAG_JOBS = 10;
    private static final int CAMERAS = 2;

    private final SplittableRandom random;
    private final double periodSeconds;
    private final int jobsEachRoute;
    private final ModuleState[] commands = new ModuleState[Chassis.MODULES];
    private final double[] speeds = new double[Chassis.MODULES];
    private final Pose[] recent = new Pose[MOST_CAMERA_LAG_JOBS + 1];
    private ModulePosition[] wheels = new ModulePosition[Chassis.MODULES];
    private Pose pose;
    private Trajectory route;
    private int job = -1;

    /** It starts near the origin, already rolling. */
    SwerveRobot(long seed, double periodSeconds, int jobsEachRoute) {
        random = new SplittableRandom(seed);
        this.periodSeconds = periodSeconds;
        this.jobsEachRoute = jobsEachRoute;
        double speed = random.nextDouble(0.5, 1.5);
        Arrays.fill(speeds, speed);
        Arrays.fill(commands, new ModuleState(speed, 0));
        Arrays.fill(wheels, new ModulePosition(0, 0));
        pose = anyPose(0.1, 0.1);
        route = Route.plan(pose, new Velocity(speed, 0, 0), anyPose(2, Math.PI));
    }

    /** A trial's plant, which advances a millisecond in each job. Routes change so often that every fault meets a new one. */
    public static Wiring<Swerve> wiring(long seed) {
        SwerveRobot robot = new SwerveRobot(seed, 0.001, 9 + Math.floorMod(seed, 8));
        return new Wiring<>(robot::sense, robot::actuate, law -> robot.stop());
    }

    /** One at 50 Hz, that gets a new route as each ends. */
    public static SwerveRobot inAMatch() {
        return new SwerveRobot(1, 0.02, (int) (Route.SECONDS / 0.02));
    }

    /** Advances by one period, and writes the law's inputs. */
    public void sense(Swerve law) {
        job++;
        move();
        recent[job % recent.length] = pose;
        if (job > 0 && job % jobsEachRoute == 0) {
            Trajectory.Sample from = route.at(jobsEachRoute * periodSeconds);
            route = Route.plan(from.pose(), from.velocity(), anyPose(2, Math.PI));
        }
        law.modules = new ModulePosition[Chassis.MODULES];
        Arrays.setAll(law.modules, i -> new ModulePosition(wheels[i].distance() * ENCODER_SCALE, wheels[i].angle()));
        law.gyro = random.nextInt(10) == 0 ? Double.NaN : pose.heading();
        law.sightings = look();
        law.trajectory = route;
    }

    /** A module ignores a command that makes no sense, and has a top speed. */
    public void actuate(Swerve law) {
        for (int i = 0; i < Math.min(commands.length, law.commands.length); i++) {
            ModuleState command = law.commands[i];
            if (command != null && Double.isFinite(command.speed()) && Math.abs(command.angle()) <= 2 * Math.PI) {
                commands[i] = new ModuleState(limit(command.speed(), Chassis.MOST_SPEED), command.angle());
            }
        }
    }

    void stop() {
        Arrays.setAll(commands, i -> new ModuleState(0, wheels[i].angle()));
    }

    /** Where it truly is. */
    Pose pose() {
        return pose;
    }

    /** Where its route says that it should be. */
    Pose goal() {
        return route.at(job % jobsEachRoute * periodSeconds).pose();
    }

    private void move() {
        ModulePosition[] moved = new ModulePosition[Chassis.MODULES];
        for (int i = 0; i < moved.length; i++) {
            speeds[i] += (commands[i].speed() - speeds[i]) * periodSeconds / (DRIVE_LAG_SECONDS + periodSeconds);
            double steered = limit(Pose.wrap(commands[i].angle() - wheels[i].angle()), STEERING_RATE * periodSeconds);
            moved[i] = new ModulePosition(
                    wheels[i].distance() + speeds[i] * periodSeconds, Pose.wrap(wheels[i].angle() + steered));
        }
        Pose motion = Chassis.motionBetween(wheels, moved);
        double halfTurn = motion.heading() / 2;
        pose = pose.then(new Pose(0, 0, halfTurn)).then(new Pose(motion.x(), motion.y(), halfTurn));
        wheels = moved;
    }

    private List<Sighting> look() {
        List<Sighting> sightings = new ArrayList<>();
        for (int camera = 0; camera < CAMERAS; camera++) {
            if (random.nextInt(5) == 0) {
                int lag = Math.min(job, random.nextInt(2, MOST_CAMERA_LAG_JOBS + 1));
                Pose seen = recent[(job - lag) % recent.length].then(anyPose(CAMERA_DEVIATION, CAMERA_DEVIATION));
                sightings.add(new Sighting(seen, lag * periodSeconds, CAMERA_DEVIATION));
            }
        }
        return sightings;
    }

    private Pose anyPose(double reach, double turn) {
        return new Pose(
                random.nextDouble(-reach, reach), random.nextDouble(-reach, reach), random.nextDouble(-turn, turn));
    }

    private static double limit(double value, double most) {
        return Math.max(-most, Math.min(most, value));
    }
}
