namespace Foothold.Core;

/// <summary>
/// Counts work, so that a search can be limited without a clock and gives the same answer on every machine.
/// A unit is very roughly a nanosecond.
/// </summary>
internal sealed class Effort(CancellationToken stop)
{
    public const long Second = 1_000_000_000;

    public long Spent { get; private set; }

    /// <summary>The time limit has struck, or the user has cancelled.</summary>
    public bool Stopped => stop.IsCancellationRequested;

    public void Spend(long units) => Spent += units;

    /// <summary>Whether work may go on, given the count at which it must end.</summary>
    public bool Before(long end) => Spent < end && !Stopped;
}
