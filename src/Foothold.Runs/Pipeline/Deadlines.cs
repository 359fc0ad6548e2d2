namespace Foothold.Runs.Pipeline;

/// <summary>When each part of a run must end, in seconds from its start, so as to leave time for the next.</summary>
/// <param name="Forecast">The first fresh futures may go on a little after <paramref name="Finished"/>.</param>
internal sealed record Deadlines(
    double Sampled,
    double Solved,
    double Raced,
    double Measured,
    double Finished,
    double Forecast
)
{
    // Starting a process takes most of a limit of a second or two, so such a run may go over by this many seconds.
    private const double Overtime = 0.5;
    private const double ShortRun = 2.5;

    // Shares of the time limit, and the most seconds that they may come to.
    private const double LeastWindUp = 0.1;
    private const double MostWindUp = 0.3;
    private const double LastRace = 0.05;
    private const double LongestShare = 10;
    private const double ForecastOvertime = 0.1;
    private const double LongestOvertime = 1;

    // A forecast that would take more than this share is not worth the search that it would cost.
    private const double DearestForecast = 0.6;

    // Of the time to wind up.
    private const double MeasuringShare = 0.4;

    public static Deadlines Of(double timeLimit, WindUp windUp)
    {
        var soonest = Math.Min(timeLimit + Overtime, ShortRun);
        var finished = Math.Max(soonest, Math.Max(soonest, timeLimit) + Overtime - windUp.Writing);
        var least = Math.Min(LeastWindUp * timeLimit, LongestShare);
        var raced = timeLimit - Math.Max(least, Math.Min(windUp.Usual, MostWindUp * timeLimit));
        raced = Math.Max(soonest, Math.Min(raced, finished - (least / 2)));
        var measured = raced + (MeasuringShare * (finished - raced));

        var forecast = windUp.Forecast <= DearestForecast * timeLimit ? windUp.Forecast : 0;
        var keptBack = Math.Clamp(forecast - (finished - measured), 0, raced - soonest);
        raced -= keptBack;
        var lastRace = windUp.HasLastRace ? Math.Min(LastRace * timeLimit, LongestShare) : 0;
        var solved = Math.Max(soonest, raced - lastRace);
        return new Deadlines(
            Math.Min(solved, Math.Max(soonest, 0.75 * timeLimit)),
            solved,
            raced,
            measured - keptBack,
            finished,
            finished + Math.Min(ForecastOvertime * timeLimit, LongestOvertime)
        );
    }
}
