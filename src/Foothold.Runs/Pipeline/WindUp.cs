namespace Foothold.Runs.Pipeline;

/// <summary>About how many seconds a run needs after its search.</summary>
/// <param name="Usual">To do all of it well. Under a short limit it gets less.</param>
/// <param name="Writing">For the results alone.</param>
/// <param name="Forecast">For the fewest fresh futures that make a forecast.</param>
/// <param name="HasLastRace">The plans that a stop leaves unraced are raced then.</param>
internal sealed record WindUp(double Usual, double Writing, double Forecast, bool HasLastRace)
{
    public static WindUp None { get; } = new(0, 0, 0, false);
}
