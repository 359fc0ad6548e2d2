namespace Foothold.Runs.Pipeline;

/// <summary>A clock that stands still while the process does, as on a laptop whose lid is closed.</summary>
/// <remarks>
/// Systems differ in which of their clocks count sleep. So this one looks at the time several times a second, and
/// takes a long step between two looks for sleep.
/// </remarks>
internal sealed class AwakeClock : TimeProvider, IDisposable
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan LongestAwakeStep = TimeSpan.FromSeconds(2);

    private readonly TimeProvider clock;
    private readonly TimeProvider witness;
    private readonly ITimer heartbeat;
    private readonly Lock gate = new();
    private DateTimeOffset lastLook;
    private TimeSpan collecting = GC.GetTotalPauseDuration();
    private TimeSpan slept;

    /// <param name="clock">Tells the time.</param>
    /// <param name="witness">Shows the steps. By default, the system's clock.</param>
    public AwakeClock(TimeProvider clock, TimeProvider? witness = null)
    {
        this.clock = clock;
        this.witness = witness ?? System;
        lastLook = this.witness.GetUtcNow();
        heartbeat = this.witness.CreateTimer(_ => Slept(), null, Beat, Beat);
    }

    /// <summary>For how long the process has stood still since this clock was made.</summary>
    public TimeSpan Slept()
    {
        lock (gate)
        {
            var now = witness.GetUtcNow();

            // Collecting garbage stops every thread too, and is the run's own time.
            var collected = GC.GetTotalPauseDuration();
            var step = now - lastLook - (collected - collecting);
            slept += step > LongestAwakeStep ? step - Beat : TimeSpan.Zero;
            lastLook = now;
            collecting = collected;
            return slept;
        }
    }

    public override DateTimeOffset GetUtcNow() => clock.GetUtcNow() - Slept();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        period == Timeout.InfiniteTimeSpan
            ? new Alarm(this, () => callback(state), dueTime)
            : throw new NotSupportedException("This clock's timers ring once.");

    public void Dispose() => heartbeat.Dispose();

    // It rings later by whatever was slept since it was set.
    private sealed class Alarm : ITimer
    {
        private readonly AwakeClock owner;
        private readonly ITimer timer;
        private readonly Lock gate = new();
        private DateTimeOffset due;
        private TimeSpan sleptWhenSet;

        public Alarm(AwakeClock owner, Action ring, TimeSpan dueTime)
        {
            this.owner = owner;
            timer = owner.clock.CreateTimer(_ => RingIfDue(ring), null, Never, Never);
            Change(dueTime, Never);
        }

        private static TimeSpan Never => Timeout.InfiniteTimeSpan;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            lock (gate)
            {
                sleptWhenSet = owner.Slept();
                due = owner.GetUtcNow() + dueTime;
                return timer.Change(dueTime, Never);
            }
        }

        public void Dispose() => timer.Dispose();

        public ValueTask DisposeAsync() => timer.DisposeAsync();

        private void RingIfDue(Action ring)
        {
            lock (gate)
            {
                if (owner.Slept() > sleptWhenSet && due - owner.GetUtcNow() is var left && left > TimeSpan.Zero)
                {
                    Change(left, Never);
                    return;
                }
            }

            ring();
        }
    }
}
