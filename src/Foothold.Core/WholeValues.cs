namespace Foothold.Core;

internal static class WholeValues
{
    /// <summary>Lowers a bound on a mean over samples to the next value that a plan can have.</summary>
    /// <param name="isWhole">Every weight is a whole number. If not, the bound stays as it is.</param>
    public static double RoundDown(double bound, int samples, bool isWhole) =>
        isWhole ? Math.Floor((bound * samples * (1 + 1e-12)) + 1e-4) / samples : bound;
}
