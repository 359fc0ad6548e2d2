namespace Foothold.Core;

/// <summary>
/// When solving must end, for a solver that keeps its own clock and cannot be interrupted at every moment.
/// </summary>
/// <param name="SecondsLeft">Until the token that stops the solve is cancelled.</param>
/// <param name="Grace">Seconds after that for which the solver's answer is still worth waiting.</param>
internal sealed record Deadline(Func<double> SecondsLeft, double Grace)
{
    public static Deadline None { get; } = new(() => double.PositiveInfinity, 0);
}
