namespace Foothold.Core.Fitting;

/// <summary>Simulates the years of the surveys under a model, and what the same visits would have found.</summary>
internal sealed class Replay(Likelihood likelihood, SurveyHistory surveys)
{
    private SplitMix random = new(1);

    /// <summary>Follows one future under the likelihood's parameters, from a year to the last.</summary>
    /// <param name="start">By patch: its chance of being occupied in that year.</param>
    /// <param name="see">Takes each later year, and each patch's chance of being found occupied in it.</param>
    public void Run(int from, double[] start, Action<int, double[]> see)
    {
        var state = new double[start.Length];
        var empty = Array.ConvertAll(start, chance => 1 - chance);
        for (var year = from + 1; year < surveys.Years; year++)
        {
            for (var patch = 0; patch < state.Length; patch++)
            {
                state[patch] = random.NextDouble() < empty[patch] ? 0 : 1;
            }

            likelihood.Predict(state, empty);
            see(year, ChancesOfFinding(year, empty));
        }
    }

    public double[] ChancesOfFinding(int year, double[] empty) =>
        [.. empty.Select((chance, patch) => (1 - chance) * likelihood.ChanceOfFinding(surveys.Visits[year][patch]))];

    /// <summary>
    /// By census: the share of the surveyed patches that were found occupied, in truth and in futures from the first.
    /// </summary>
    public YearCheck[] Compare(double[] central, IReadOnlyList<double[]> draws, int futures, CancellationToken stop)
    {
        likelihood.Of(central);
        double[] start = [.. likelihood.Occupied[0]];
        var shares = surveys.Censuses.ToDictionary(year => year, _ => new List<double>());
        for (var future = 0; future < futures && (future < 2 || !stop.IsCancellationRequested); future++)
        {
            likelihood.Set(draws[future % draws.Count]);
            Run(0, start, (year, chances) =>
                shares
                    .GetValueOrDefault(year)
                    ?.Add((double)chances.Count(chance => random.NextDouble() < chance) / Surveyed(year))
            );
        }

        return [.. shares.Select(census => Check(census.Key, [.. census.Value.Order()]))];
    }

    private int Surveyed(int year) => surveys.Visits[year].Count(visits => visits > 0);

    private YearCheck Check(int year, List<double> sorted)
    {
        var seen = (double)surveys.Finds[year].Count(finds => finds > 0) / Surveyed(year);
        return sorted.Count == 0
            ? new(surveys.FirstYear + year, seen, seen, seen, seen)
            : new(
                surveys.FirstYear + year,
                seen,
                sorted.Average(),
                sorted[sorted.Count / 20],
                sorted[^((sorted.Count / 20) + 1)]
            );
    }
}

/// <param name="Low">With <paramref name="High"/>, the range of nine futures in ten.</param>
internal sealed record YearCheck(int Year, double Observed, double Simulated, double Low, double High);
