using System.Runtime.CompilerServices;

namespace Foothold.Core.Fitting;

/// <summary>The log-likelihood of the surveys under a model, and its gradient. For one thread.</summary>
/// <remarks>
/// Given this year's map, a patch is empty next year if no source reaches it and it does not survive. Where states are
/// read off the surveys, the likelihood is the product of those chances, and a patch with no survey is no source.
/// <para>
/// Where they are inferred, each patch carries its chance of being occupied from year to year, and each survey updates
/// it by Bayes' rule. Patches are taken as independent, given the surveys so far (Boyen and Koller 1998). That is exact
/// if nothing is hidden or nothing disperses. The gradient runs the same steps backwards.
/// </para>
/// </remarks>
internal sealed class Likelihood
{
    // A yearly chance of being colonised from nowhere, so that a colonist far from any source is not impossible.
    private const double Stray = 1e-9;
    private const double Tiny = 1e-200;

    private readonly ModelType type;
    private readonly SurveyHistory surveys;
    private readonly bool infersStates;
    private readonly Kernel kernel;
    private readonly double[] habitat;
    private double[] values = [];

    public Likelihood(ModelType type, SurveyHistory surveys, PatchPairs pairs, bool infersStates)
    {
        this.type = type;
        this.surveys = surveys;
        this.infersStates = infersStates;
        kernel = Kernel.Of(type, pairs);
        habitat = [.. pairs.Patches.Select(patch => patch.Habitat)];
        Occupied = [.. surveys.Visits.Select(year => new double[year.Length])];
        Empty = [.. surveys.Visits.Select(year => new double[year.Length])];
    }

    /// <summary>
    /// After <see cref="Of"/>, by year and patch: its chance of being occupied, given the surveys up to then.
    /// </summary>
    public double[][] Occupied { get; }

    /// <summary>The same for being empty, given only the years before.</summary>
    public double[][] Empty { get; }

    private double Detection => values[type.Detection];

    public void Set(double[] parameters)
    {
        values = [.. parameters];
        kernel.Set(values);
    }

    /// <param name="gradient">If given, receives the derivative by each parameter.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(double[] parameters, double[]? gradient = null)
    {
        Set(parameters);
        var sum = 0.0;
        Array.Fill(Empty[0], 1 - values[type.InitialOccupancy]);
        for (var year = 0; year < surveys.Years; year++)
        {
            if (year > 0)
            {
                Predict(Occupied[year - 1], Empty[year]);
            }

            for (var patch = 0; patch < habitat.Length; patch++)
            {
                var (ifOccupied, ifEmpty) = Evidence(year, patch);
                var occupied = (1 - Empty[year][patch]) * ifOccupied;
                var chance = Math.Max(Tiny, occupied + (Empty[year][patch] * ifEmpty));
                var inferred = infersStates ? occupied / chance : 0;
                sum += Counts(year, patch) ? Math.Log(chance) : 0;
                Occupied[year][patch] = surveys.Finds[year][patch] > 0 ? 1 : inferred;
            }
        }

        if (gradient is not null)
        {
            Differentiate(gradient);
        }

        return sum;
    }

    /// <summary>Each patch's chance of being empty a year on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(double[] occupied, double[] empty)
    {
        for (var patch = 0; patch < empty.Length; patch++)
        {
            empty[patch] =
                (1 - Stray)
                * (1 - (values[type.Background] * habitat[patch]))
                * (1 - (occupied[patch] * kernel.Survival[patch]));
        }

        for (var source = 0; source < occupied.Length; source++)
        {
            if (occupied[source] is > 0 and var share)
            {
                var links = kernel.From(source);
                var to = links.To;
                var misses = links.Misses.AsSpan(0, links.Count);
                var absent = 1 - share;
                for (var i = 0; i < misses.Length; i++)
                {
                    empty[to[i]] *= absent + (share * misses[i]);
                }
            }
        }
    }

    /// <summary>The chance that the visits of a year find an occupied patch at all.</summary>
    public double ChanceOfFinding(int visits) => 1 - Math.Pow(1 - Detection, visits);

    private bool Counts(int year, int patch) =>
        surveys.Visits[year][patch] > 0 && (infersStates || (year > 0 && surveys.Visits[year - 1][patch] > 0));

    // The chance of what the visits found, in each state. With perfect detection, one find settles a year.
    private (double IfOccupied, double IfEmpty) Evidence(int year, int patch)
    {
        int visits = surveys.Visits[year][patch],
            finds = surveys.Finds[year][patch];
        if (Detection == 1)
        {
            return (finds > 0 || visits == 0 ? 1 : 0, finds > 0 ? 0 : 1);
        }

        return (Math.Pow(Detection, finds) * Math.Pow(1 - Detection, visits - finds), finds > 0 ? 0 : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(double[] gradient)
    {
        // Derivatives of the log-likelihood: by each patch's chance of being occupied, and by the log of being empty.
        var byOccupied = new double[habitat.Length];
        var byEmpty = new double[habitat.Length];
        var bySurvival = new double[habitat.Length];
        Array.Clear(gradient);
        for (var year = surveys.Years - 1; year >= 0; year--)
        {
            for (var patch = 0; patch < habitat.Length; patch++)
            {
                byEmpty[patch] = UndoSurvey(year, patch, byOccupied[patch], gradient);
            }

            if (year > 0)
            {
                UndoYear(Occupied[year - 1], byEmpty, byOccupied, bySurvival, gradient);
            }
        }

        gradient[type.InitialOccupancy] = -byEmpty.Sum() / (1 - values[type.InitialOccupancy]);
        kernel.AddGradient(bySurvival, gradient);
    }

    private double UndoSurvey(int year, int patch, double byOccupied, double[] gradient)
    {
        var (ifOccupied, ifEmpty) = Evidence(year, patch);
        var empty = Empty[year][patch];
        var chance = ((1 - empty) * ifOccupied) + (empty * ifEmpty);
        if (chance < Tiny)
        {
            return 0;
        }

        var counted = Counts(year, patch) ? 1 : 0;
        var wasEmpty = empty * ifEmpty / chance;
        var carried = infersStates ? byOccupied * wasEmpty : 0;
        if (Detection < 1)
        {
            int visits = surveys.Visits[year][patch],
                finds = surveys.Finds[year][patch];
            gradient[type.Detection] +=
                (counted + carried) * (1 - wasEmpty) * ((finds / Detection) - ((visits - finds) / (1 - Detection)));
        }

        return ((counted * empty * (ifEmpty - ifOccupied)) - (carried * ifOccupied)) / chance;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UndoYear(
        double[] occupied,
        double[] byEmpty,
        double[] byOccupied,
        double[] bySurvival,
        double[] gradient
    )
    {
        for (var source = 0; source < occupied.Length; source++)
        {
            var share = occupied[source];
            var byStaying = -byEmpty[source] / (1 - (share * kernel.Survival[source]));
            bySurvival[source] += byStaying * share;
            byOccupied[source] =
                (byStaying * kernel.Survival[source])
                + (share > 0 ? UndoLinks(kernel.From(source), share, byEmpty) : 0);
            gradient[type.Background] -=
                byEmpty[source] * habitat[source] / (1 - (values[type.Background] * habitat[source]));
        }
    }

    // Returns the derivative by the source's chance of being occupied, which nothing moves once it was seen.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double UndoLinks(SourceLinks links, double share, double[] byEmpty)
    {
        var to = links.To;
        var slopes = links.Slopes.AsSpan(0, links.Count);
        var byShare = 0.0;
        for (var i = 0; share == 1 && i < slopes.Length; i++)
        {
            slopes[i] += byEmpty[to[i]];
        }

        for (var i = 0; share < 1 && i < slopes.Length; i++)
        {
            var miss = links.Misses[i];
            var slope = byEmpty[to[i]] / (1 - share + (share * miss));
            slopes[i] += slope * share * miss;
            byShare -= slope * (1 - miss);
        }

        return byShare;
    }
}
