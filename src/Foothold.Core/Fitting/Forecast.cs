namespace Foothold.Core.Fitting;

/// <summary>Brier scores: the mean squared error of the chance given to what a survey found. Lower is better.</summary>
internal sealed record ForecastScores(double Model, double NothingChanges, double ConstantRates)
{
    public bool BeatsBoth => Model < Math.Min(NothingChanges, ConstantRates);
}

/// <summary>Forecasts with about the same chance, and how often they came true.</summary>
internal sealed record CalibrationBin(double Forecast, double Observed, int Count);

/// <summary>How a model that was fitted to the early years forecasts the later ones.</summary>
/// <param name="NextCensus">Each census forecast from the one before.</param>
/// <param name="AllAtOnce">All forecast from the last early year, as a plan must be.</param>
internal sealed record Forecast(
    int FittedUntil,
    int Censuses,
    int Surveys,
    ForecastScores NextCensus,
    ForecastScores AllAtOnce,
    CalibrationBin[] Calibration
)
{
    private const int MostHeldOut = 5;
    private const int Futures = 100;

    /// <summary>The last year, from 0, to fit to; null if the surveys are too few to spare any.</summary>
    public static int? LastEarlyYear(SurveyHistory surveys)
    {
        var censuses = surveys.Censuses;
        var heldOut = Math.Min(MostHeldOut, censuses.Length / 3);
        var last = censuses[^(heldOut + 1)];
        return heldOut > 0 && surveys.Through(last).Turnover().Colonised > 0 ? last : null;
    }

    /// <param name="likelihood">Of all years.</param>
    /// <param name="values">Fitted to the early ones.</param>
    /// <returns>Null if no patch of the early years was surveyed again.</returns>
    public static Forecast? Of(Likelihood likelihood, double[] values, SurveyHistory surveys, int lastEarly)
    {
        likelihood.Of(values);
        var replay = new Replay(likelihood, surveys);
        double[][] farAhead = [.. surveys.Visits.Select(year => new double[year.Length])];
        for (var future = 0; future < Futures; future++)
        {
            replay.Run(lastEarly, likelihood.Occupied[lastEarly], (year, chances) =>
                farAhead[year] = [.. farAhead[year].Zip(chances, (sum, chance) => sum + (chance / Futures))]
            );
        }

        var rates = surveys.Through(lastEarly).Turnover();
        var censuses = surveys.Censuses.Where(year => year >= lastEarly).ToList();
        List<Case> next = [],
            far = [];
        for (var step = 1; step < censuses.Count; step++)
        {
            var year = censuses[step];
            next.AddRange(
                Cases(
                    surveys,
                    censuses[step - 1],
                    year,
                    replay.ChancesOfFinding(year, likelihood.Empty[year]),
                    rates,
                    1
                )
            );
            far.AddRange(Cases(surveys, lastEarly, year, farAhead[year], rates, step));
        }

        return next.Count == 0 || far.Count == 0
            ? null
            : new(
                surveys.FirstYear + lastEarly,
                censuses.Count - 1,
                next.Count,
                Score(next),
                Score(far),
                Calibrate(next)
            );
    }

    // Only patches that both censuses surveyed, so that the baselines have something to go on.
    private static IEnumerable<Case> Cases(
        SurveyHistory surveys,
        int from,
        int year,
        double[] chances,
        Turnover rates,
        int steps
    )
    {
        var turnover = rates.ColonisationRate + rates.ExtinctionRate;
        var balance = rates.ColonisationRate / turnover;
        for (var patch = 0; patch < chances.Length; patch++)
        {
            if (surveys.WasSeen(from, patch) is { } before && surveys.WasSeen(year, patch) is { } after)
            {
                var unchanged = before ? 1 : 0;
                yield return new(
                    after ? 1 : 0,
                    chances[patch],
                    unchanged,
                    balance + ((unchanged - balance) * Math.Pow(1 - turnover, steps))
                );
            }
        }
    }

    private static ForecastScores Score(List<Case> cases)
    {
        double Brier(Func<Case, double> chance) => cases.Average(one => Math.Pow(chance(one) - one.Found, 2));

        return new(Brier(one => one.Model), Brier(one => one.Unchanged), Brier(one => one.ByRates));
    }

    // Equal numbers in each bin, and enough of them that a share means something.
    private static CalibrationBin[] Calibrate(List<Case> cases)
    {
        var bins = Math.Clamp(cases.Count / 40, 1, 10);
        var sorted = cases.OrderBy(one => one.Model).Chunk(((cases.Count - 1) / bins) + 1);
        return
        [
            .. sorted.Select(bin => new CalibrationBin(
                bin.Average(one => one.Model),
                bin.Average(one => one.Found),
                bin.Length
            )),
        ];
    }

    private readonly record struct Case(double Found, double Model, double Unchanged, double ByRates);
}
