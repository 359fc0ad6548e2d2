using Foothold.Core.Search;

namespace Foothold.Core.Cuts;

/// <summary>
/// Bounds a problem under some fixings, by solving the relaxation and cutting in turn. Bounds are in units of score.
/// </summary>
internal sealed class CuttingPlanes : IDisposable
{
    private const int RootRounds = 100;
    private const int NodeRounds = 6;

    // A node is cut further only while that could remove all but this share of what keeps it open.
    private const double LeftOpenShare = 0.25;

    // Cuts violated by less than this share of the mean cost pivots and hardly move the bound.
    private const double WeakestCut = 0.2;
    private readonly SampleObjective objective;
    private readonly Effort effort;
    private readonly Separator separator;
    private readonly IRelaxation relaxation;
    private readonly double[] gains;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly double certain;

    // By sum, in units, if the score is the least of several: what every plan gets. `certain` is then 0.
    private readonly double[] certainOfSums;

    // A running average of the LP's points. Cuts aimed a little towards it are deeper, and it breaks ties between lots.
    private readonly double[] centre;

    public CuttingPlanes(
        SampleObjective objective,
        IReadOnlyList<BlockerPool> pools,
        Effort effort,
        RelaxationFactory factory
    )
    {
        this.objective = objective;
        this.effort = effort;
        var market = objective.Market;
        separator = new Separator(objective, pools, effort);
        gains = Array.ConvertAll(objective.Prices, price => -price / separator.Unit);
        (lower, upper) = (new double[market.Lots], [.. Enumerable.Repeat(1.0, market.Lots)]);
        certain = objective.SumOf is null ? objective.Samples.Sum(sample => sample.Certain) : 0;
        certainOfSums =
        [
            .. objective
                .SumOf?.Zip(objective.Samples)
                .GroupBy(pair => pair.First)
                .OrderBy(sum => sum.Key)
                .Select(sum => sum.Sum(pair => pair.Second.Certain) / separator.Unit)
                ?? [],
        ];
        centre = [.. Enumerable.Repeat(Math.Min(1, market.Funds / Math.Max(market.Costs.Sum(), 1e-100)), market.Lots)];
        relaxation = certainOfSums is []
            ? factory(separator.FirstRows, gains, effort)
            : new LeastSumRelaxation(separator.FirstRows, separator.SumOf, certainOfSums, market.Lots, factory, effort);

        // Limits are scaled like the objective, so that their violations compare with those of cuts.
        var scale = Math.Max(1, separator.FirstRows.Sum(cut => cut.Constant) / 4);
        foreach (var (row, leastUse) in market.Rows.Zip(market.Table.LeastUses))
        {
            // A lot that cannot fit is never bought, and its huge share would only spoil the pivots.
            var room = row.Most - leastUse;
            var users = Array.FindAll(market.Everything, lot => row.UseOf(lot) != 0 && row.UseOf(lot) <= room);
            var shares = Array.ConvertAll(users, lot => -scale * row.UseOf(lot) / row.Size);
            relaxation.Add(new Cut(Cut.Limit, scale * (users is [] ? 1 : Math.Sign(row.Most)), users, shares, []));
        }
    }

    public ReadOnlySpan<double> Point => relaxation.Point;

    /// <summary>Behind the last bound.</summary>
    public Certificate Certificate { get; private set; } = new(0, [], []);

    public double Bound => ToScore(Certificate.Bound);

    public bool IsFixed(int lot) => lower[lot] == upper[lot];

    public bool IsBought(int lot) => lower[lot] == 1;

    /// <summary>How much the bound falls if a lot is put on the limit that the certificate dislikes.</summary>
    public double PenaltyOf(int lot) => Math.Abs(Certificate.Slopes[lot]) * separator.Unit;

    public void Restrict(int lot, double low, double high)
    {
        lower[lot] = low;
        upper[lot] = high;
        relaxation.Restrict(lot, low, high);
    }

    /// <summary>
    /// Cuts until further cuts could take at most <paramref name="precision"/> (a share) off the bound.
    /// </summary>
    public void Converge(double precision)
    {
        AddCuts(centre, fresh: true);
        Solve(double.NegativeInfinity);
        for (var round = 0; round < RootRounds && !effort.Stopped; round++)
        {
            Recentre(0.3);
            AddCuts(centre, fresh: true);
            AddCuts(Point, fresh: round % 2 == 1);
            Solve(double.NegativeInfinity);
            if (
                round > 2
                && Bound - ValueAt(Point, fresh: false) <= precision * Math.Abs(Bound)
                && Bound - AddCuts(Point, fresh: true) <= precision * Math.Abs(Bound)
            )
            {
                break;
            }
        }

        Solve(double.NegativeInfinity);
    }

    /// <summary>Cuts for as long as that could bring the bound to <paramref name="cutoff"/>.</summary>
    public void Tighten(double cutoff)
    {
        Solve(cutoff);
        for (var round = 0; round < NodeRounds && Bound > cutoff && !effort.Stopped; round++)
        {
            // No number of rounds can bring the bound below the cuts' own value at a feasible point.
            var tooHigh = cutoff + (LeftOpenShare * (Bound - cutoff));
            var reachable = ValueAt(Point, fresh: false);
            if (reachable > tooHigh)
            {
                reachable = ValueAt(Point, fresh: true);
            }

            if (AddViolated() == 0)
            {
                break;
            }

            Solve(cutoff);
            if (reachable > tooHigh)
            {
                break;
            }
        }

        Recentre(0.1);
    }

    /// <summary>A bound with one more lot fixed, from the present cuts and a few pivots.</summary>
    public double Probe(int lot, int value, double cutoff)
    {
        var duals = relaxation.Probe(lot, value, ToUnits(cutoff));
        var wasLower = lower[lot];
        var wasUpper = upper[lot];
        lower[lot] = upper[lot] = value;
        var bound = Certify(duals).Bound;
        lower[lot] = wasLower;
        upper[lot] = wasUpper;
        return ToScore(bound);
    }

    public double[][] SlopesBySample() => separator.SlopesBySample(Certificate.Weights);

    /// <summary>The cuts behind the last bound, from which another search of the same samples can go on.</summary>
    public WarmStart Save() =>
        new(
            [.. Certificate.Weights.Select(row => row.Cut).Where(cut => cut.Group != Cut.Limit && cut.Lots.Length > 0)],
            [.. centre]
        );

    public void Resume(WarmStart start)
    {
        Array.ForEach(start.Cuts, relaxation.Add);
        start.Centre.CopyTo(centre, 0);
    }

    public void Dispose() => relaxation.Dispose();

    private double ToScore(double units) => certain + (units * separator.Unit);

    // A little lower, so that a solve that stops early has a certificate below the cutoff too.
    private double ToUnits(double score) => ((score - certain) / separator.Unit) - 1e-5;

    private void Solve(double cutoff)
    {
        relaxation.Solve(ToUnits(cutoff));
        Certificate = Certify(relaxation.Support);
    }

    private Certificate Certify(IEnumerable<(Cut, double)> duals)
    {
        effort.Spend(100L * separator.FirstRows.Count);
        return (relaxation as LeastSumRelaxation)?.Certify(duals, lower, upper)
            ?? Certificate.From(duals, separator.FirstRows, gains, lower, upper);
    }

    private void Recentre(double share)
    {
        for (var lot = 0; lot < centre.Length; lot++)
        {
            centre[lot] += share * (Math.Clamp(Point[lot], 0, 1) - centre[lot]);
        }
    }

    private double AddCuts(ReadOnlySpan<double> at, bool fresh)
    {
        var value = ValueAt(at, fresh);
        AddViolated();
        return value;
    }

    // Aims the separator, and returns the score that its cuts allow at the point.
    private double ValueAt(ReadOnlySpan<double> at, bool fresh)
    {
        var point = new double[centre.Length + 1];
        point[^1] = 1;
        var keys = new double[centre.Length];
        var value = 0.0;
        for (var lot = 0; lot < centre.Length; lot++)
        {
            point[lot] = at[lot] > 1e-9 ? Math.Min(at[lot], 1) : 0;
            keys[lot] = -point[lot] - (1e-4 * centre[lot] * upper[lot]);
            value += gains[lot] * point[lot];
        }

        var order = fresh ? objective.Market.Everything : null;
        if (order is not null)
        {
            Array.Sort(keys, order);
        }

        separator.Aim(point, order);
        double[] sums = certainOfSums is [] ? [value] : [.. certainOfSums];
        for (var group = 0; group < separator.FirstRows.Count; group++)
        {
            sums[separator.SumOf[group]] += separator.WorthOf(group);
        }

        return ToScore(sums.Min());
    }

    private int AddViolated()
    {
        var cuts = new List<(Cut Cut, double Violation)>();
        for (var group = 0; group < separator.FirstRows.Count; group++)
        {
            var worth = relaxation.WorthOf(group);
            if (separator.CutFor(group) is var cut && worth - cut.At(Point) is > 1e-6 and var violation)
            {
                cuts.Add((cut, violation));
            }
        }

        var least = cuts.Count == 0 ? 0 : WeakestCut * cuts.Average(cut => cut.Violation);
        cuts.RemoveAll(cut => cut.Violation < least);
        cuts.ForEach(cut => relaxation.Add(cut.Cut));
        return cuts.Count;
    }
}
