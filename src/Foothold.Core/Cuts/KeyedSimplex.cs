using System.Runtime.CompilerServices;

namespace Foothold.Core.Cuts;

/// <summary>
/// A dual simplex method for the relaxation, with key rows as in generalised upper bounding (Dantzig and Van Slyke
/// 1967). A general solver carries a variable for each group and reloads the model for each solve; docs/performance.md
/// compares them. This part manages rows and solves; KeyedSimplex.Pivot.cs takes one step.
/// </summary>
/// <remarks>
/// It maximises gains · y plus the worth of each group, which is the lowest of the group's rows. Row 0 is the constant
/// 0 and the key of the limits, so that a limit is violated as any row is: by falling below its key.
/// Between pivots, the basis is dual feasible:
/// <list type="bullet">
/// <item>Only keys and working rows have duals. None is negative, and each group's sum to 1.</item>
/// <item>A lot's slope is its gain plus its coefficients, weighted by the duals.</item>
/// <item>A free lot has slope 0. Any other lies on the limit that its slope points to.</item>
/// <item>There are as many free lots as working rows, and each working row has the value of its key.</item>
/// </list>
/// So it may stop after any pivot. Rounding can make it slow but no bound wrong: <see cref="Certificate"/> works the
/// bound out afresh from the duals.
/// </remarks>
internal sealed partial class KeyedSimplex : IRelaxation
{
    private const double Feasibility = 1e-7;
    private const int ProbePivots = 40;

    // Rows kept, as a multiple of those in the basis.
    private const int KeptRows = 3;
    private readonly CutTable rows;
    private readonly SimplexBasis basis;
    private readonly SimplexBasis saved;
    private readonly Effort effort;
    private readonly double[] gains;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly int groups;

    // By row: the last solve in which it had a dual.
    private List<int> lastUsed = [0];
    private int solves;

    public KeyedSimplex(IReadOnlyList<Cut> firstRows, double[] gains, Effort effort)
    {
        var lots = gains.Length;
        groups = firstRows.Count;
        this.effort = effort;
        rows = new CutTable(lots, groups);
        basis = new SimplexBasis(lots, groups);
        saved = new SimplexBasis(lots, groups);
        (lower, upper) = (new double[lots], [.. Enumerable.Repeat(1.0, lots)]);
        slopeRates = new double[lots];
        rowRates = new double[lots + 1];
        column = new double[lots + 1];
        scratch = new double[lots + 1];
        keyRates = new double[groups + 1];
        blocks = new Block[(3 * lots) + 4];

        // A tiny dislike of every lot breaks the ties on which a simplex method can circle.
        var random = new SplitMix(1);
        this.gains = Array.ConvertAll(gains, gain => gain - (1e-10 * (1 + random.NextDouble())));
        basis.Reserve(groups + 1);
        foreach (var cut in firstRows)
        {
            basis.Keys[cut.Group] = rows.Count;
            Add(cut);
        }

        Restart();
    }

    public static RelaxationFactory Factory { get; } =
        (firstRows, gains, effort) => new KeyedSimplex(firstRows, gains, effort);

    public ReadOnlySpan<double> Point => basis.Point;

    public IEnumerable<(Cut Cut, double Dual)> Support => Duals();

    public double WorthOf(int group) => basis.Values[basis.Keys[group]];

    public void Add(Cut cut)
    {
        basis.Reserve(rows.Count + 1);
        basis.Values[rows.Count] = cut.At(basis.Point);
        basis.Duals[rows.Count] = 0;
        rows.Add(cut);
        lastUsed.Add(solves);
    }

    public void Restrict(int lot, double lower, double upper) => (this.lower[lot], this.upper[lot]) = (lower, upper);

    public void Solve(double cutoff)
    {
        solves++;
        if (!Iterate(cutoff, 1000 + (20 * (rows.Count + gains.Length))))
        {
            Restart();
            Iterate(cutoff, 1000 + (20 * (rows.Count + gains.Length)));
        }

        ForgetIdleRows();
    }

    public IReadOnlyList<(Cut Cut, double Dual)> Probe(int lot, double value, double cutoff)
    {
        var wasLower = lower[lot];
        var wasUpper = upper[lot];
        basis.CopyTo(saved, rows.Count);
        Restrict(lot, value, value);
        Iterate(cutoff, ProbePivots);
        var duals = Duals();
        Restrict(lot, wasLower, wasUpper);
        saved.CopyTo(basis, rows.Count);
        return duals;
    }

    public void Dispose() { }

    private List<(Cut Cut, double Dual)> Duals()
    {
        var duals = new List<(Cut, double)>(groups + basis.Size);
        for (var row = 1; row < rows.Count; row++)
        {
            if (basis.Duals[row] > 0)
            {
                duals.Add((rows[row], basis.Duals[row]));
            }
        }

        return duals;
    }

    // False if the pivots ran out or the numbers went wrong.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Iterate(double cutoff, int pivots)
    {
        SeatLots();
        for (; pivots > 0; pivots--)
        {
            if (basis.Age > 200 + (4 * basis.Size))
            {
                Refresh();
            }

            if (effort.Stopped || Objective() < cutoff || MostViolated() is not { } violation)
            {
                return true;
            }

            if (!Pivot(violation))
            {
                return false;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Objective()
    {
        var total = BasisInverse.Dot(gains, basis.Point);
        var values = basis.Values;
        foreach (var key in basis.Keys)
        {
            total += values[key];
        }

        return total;
    }

    // Puts each lot that is not free on the limit that its slope points to.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SeatLots()
    {
        for (var lot = 0; lot < gains.Length; lot++)
        {
            if (basis.Places[lot] < 0)
            {
                var slope = basis.Slopes[lot];
                Move(
                    lot,
                    slope > Optimality || (slope >= -Optimality && basis.Point[lot] >= upper[lot])
                        ? upper[lot]
                        : lower[lot]
                );
            }
        }

        Tighten();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int lot, double to)
    {
        if (to != basis.Point[lot])
        {
            effort.Spend(rows.Shift(lot, to - basis.Point[lot], basis.Values));
            basis.Point[lot] = to;
        }
    }

    // Moves the free lots so that the working rows are tight. Working from the residuals also mends earlier rounding.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tighten()
    {
        var slacks = scratch.AsSpan(0, basis.Size);
        for (var i = 0; i < slacks.Length; i++)
        {
            slacks[i] = basis.Values[basis.Working[i]] - basis.Values[KeyOf(basis.Working[i])];
        }

        for (var place = 0; place < slacks.Length; place++)
        {
            if (BasisInverse.Dot(basis.Inverse[place], slacks) is var change && Math.Abs(change) > 1e-12)
            {
                Move(basis.Free[place], basis.Point[basis.Free[place]] + change);
            }
        }
    }

    private int KeyOf(int row) => basis.Keys[rows.Groups[row]];

    // The basis of keys alone, which is always dual feasible.
    private void Restart()
    {
        basis.Inverse.Resize(0);
        Array.Fill(basis.Places, -1);
        Array.Clear(basis.Duals);
        Array.Clear(basis.Point);
        foreach (var key in basis.Keys)
        {
            basis.Duals[key] = 1;
        }

        Recompute();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refresh()
    {
        for (var i = 0; i < basis.Size; i++)
        {
            Array.Clear(slopeRates);
            AddDifference(basis.Working[i], slopeRates, 1);
            for (var place = 0; place < basis.Size; place++)
            {
                basis.Inverse[i][place] = slopeRates[basis.Free[place]];
            }
        }

        effort.Spend((long)basis.Size * basis.Size * basis.Size / 4);
        if (basis.Inverse.Invert())
        {
            Recompute();
        }
        else
        {
            Restart();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recompute()
    {
        basis.Age = 0;
        gains.CopyTo(basis.Slopes, 0);
        for (var row = 1; row < rows.Count; row++)
        {
            basis.Values[row] = rows[row].At(basis.Point);
            if (basis.Duals[row] != 0)
            {
                rows[row].AddTo(basis.Slopes, basis.Duals[row]);
            }
        }

        SeatLots();
    }

    // A row of the working system is its key less itself.
    private void AddDifference(int row, Span<double> sums, double factor)
    {
        rows[KeyOf(row)].AddTo(sums, factor);
        rows[row].AddTo(sums, -factor);
    }

    // Every row slows every pivot, and a forgotten one is soon rebuilt from the pool.
    private void ForgetIdleRows()
    {
        foreach (var row in basis.Keys.Concat(basis.Working.Take(basis.Size)))
        {
            lastUsed[row] = solves + 1;
        }

        var wanted = (KeptRows * (groups + basis.Size)) + 10;
        if (rows.Count < wanted * 3 / 2)
        {
            return;
        }

        var oldest = lastUsed.OrderDescending().ElementAt(wanted);
        var kept = Enumerable.Range(0, rows.Count).Where(row => lastUsed[row] > oldest || rows[row].IsLasting).ToList();
        var renamed = new int[rows.Count];
        for (var row = 0; row < kept.Count; row++)
        {
            renamed[kept[row]] = row;
            basis.Values[row] = basis.Values[kept[row]];
            basis.Duals[row] = basis.Duals[kept[row]];
        }

        for (var group = 0; group < groups; group++)
        {
            basis.Keys[group] = renamed[basis.Keys[group]];
        }

        for (var i = 0; i < basis.Size; i++)
        {
            basis.Working[i] = renamed[basis.Working[i]];
        }

        lastUsed = kept.ConvertAll(row => lastUsed[row]);
        rows.Keep(kept);
    }
}
