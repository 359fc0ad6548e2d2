using System.Runtime.CompilerServices;

namespace Foothold.Core.Cuts;

internal sealed partial class KeyedSimplex
{
    private const double Optimality = 1e-11;
    private const double SmallestPivot = 1e-8;

    // A lot outside its limits counts as this many targets, so that such lots are nearly always mended first.
    private const double LotWeight = 200;

    // How fast slopes, working rows' duals and keys' duals change along the dual step.
    private readonly double[] slopeRates;
    private readonly double[] rowRates;
    private readonly double[] keyRates;
    private readonly List<int> movingGroups = [];
    private readonly double[] column;
    private readonly double[] scratch;
    private readonly Block[] blocks;

    private enum Kind
    {
        Lot,
        Row,
        Key,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Violation? MostViolated()
    {
        var values = basis.Values;
        var keys = basis.Keys;
        var owners = rows.Groups;
        var worst = Feasibility;
        var worstRow = 0;
        for (var row = 1; row < owners.Length; row++)
        {
            var amount = values[keys[owners[row]]] - values[row];
            if (amount > worst)
            {
                worst = amount;
                worstRow = row;
            }
        }

        Violation? found = worstRow == 0 ? null : new Violation(worstRow, -1, worst);
        for (var place = 0; place < basis.Size; place++)
        {
            var lot = basis.Free[place];
            var amount = Math.Max(basis.Point[lot] - upper[lot], lower[lot] - basis.Point[lot]);
            if (amount > 1e-9 && amount * LotWeight > worst)
            {
                worst = amount * LotWeight;
                found = new Violation(-1, place, amount);
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pivot(Violation violation)
    {
        effort.Spend(rows.Count + (4L * gains.Length) + (basis.Size * (80L + (basis.Size / 2))));
        var leavingLot = violation.Place < 0 ? -1 : basis.Free[violation.Place];
        var tooHigh = leavingLot >= 0 && basis.Point[leavingLot] > upper[leavingLot];
        FindRowRates(violation, tooHigh);
        FindOtherRates(violation.Row);
        if (RatioTest(violation) is not { } block)
        {
            return false;
        }

        StepDuals(violation.Row, block.Ratio);
        basis.Age++;
        switch (block.Kind)
        {
            case Kind.Lot:
                FreeLot(violation, block.Index);
                break;
            case Kind.Row:
                ReleaseRow(violation, block.Index);
                break;
            default:
                ReleaseKey(violation, block.Index);
                break;
        }

        if (leavingLot >= 0)
        {
            basis.Places[leavingLot] = -1;
            Move(leavingLot, tooHigh ? upper[leavingLot] : lower[leavingLot]);
        }

        Tighten();
        return true;
    }

    // The working rows' duals must move so that the slopes of the lots that stay free stay zero.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRowRates(Violation violation, bool tooHigh)
    {
        var rates = rowRates.AsSpan(0, basis.Size);
        rates.Clear();
        Array.Clear(slopeRates);
        if (violation.Row < 0)
        {
            BasisInverse.AddScaled(rates, basis.Inverse[violation.Place], tooHigh ? -1 : 1);
            return;
        }

        AddDifference(violation.Row, slopeRates, -1);
        for (var place = 0; place < rates.Length; place++)
        {
            if (slopeRates[basis.Free[place]] is not 0 and var coefficient)
            {
                BasisInverse.AddScaled(rates, basis.Inverse[place], coefficient);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindOtherRates(int enteringRow)
    {
        foreach (var group in movingGroups)
        {
            keyRates[group] = 0;
        }

        movingGroups.Clear();
        for (var i = 0; i < basis.Size; i++)
        {
            if (Math.Abs(rowRates[i]) > 1e-14)
            {
                rows[basis.Working[i]].AddTo(slopeRates, rowRates[i]);
                TakeFromKey(basis.Working[i], rowRates[i]);
            }
        }

        foreach (var group in movingGroups)
        {
            rows[basis.Keys[group]].AddTo(slopeRates, keyRates[group]);
        }

        if (enteringRow >= 0)
        {
            TakeFromKey(enteringRow, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeFromKey(int row, double rate)
    {
        var group = rows.Groups[row];
        if (keyRates[group] == 0 && !movingGroups.Contains(group))
        {
            movingGroups.Add(group);
        }

        keyRates[group] -= rate;
    }

    // Harris's two passes, and a lot that blocks is flipped to its other limit for as long as that leaves a violation.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Block? RatioTest(Violation violation)
    {
        var count = FindBlocks();
        var left = violation.Amount;
        while (count > 0)
        {
            var reach = double.MaxValue;
            for (var i = 0; i < count; i++)
            {
                reach = blocks[i].Reach < reach ? blocks[i].Reach : reach;
            }

            var best = -1;
            for (var i = 0; i < count; i++)
            {
                best = blocks[i].Ratio <= reach && (best < 0 || blocks[i].Rate > blocks[best].Rate) ? i : best;
            }

            if (best < 0)
            {
                break;
            }

            var block = blocks[best];
            if (block.Kind != Kind.Lot || count == 1 || (left -= block.Rate) <= Feasibility)
            {
                return block;
            }

            Move(block.Index, 1 - basis.Point[block.Index]);
            blocks[best] = blocks[--count];
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindBlocks()
    {
        var count = 0;
        for (var lot = 0; lot < slopeRates.Length; lot++)
        {
            var rate = slopeRates[lot];
            if (rate != 0 && lower[lot] < upper[lot] && basis.Places[lot] < 0)
            {
                var sign = (2 * basis.Point[lot]) - 1;
                Consider(Kind.Lot, lot, sign * basis.Slopes[lot], sign * rate);
            }
        }

        for (var i = 0; i < basis.Size; i++)
        {
            Consider(Kind.Row, i, basis.Duals[basis.Working[i]], rowRates[i]);
        }

        foreach (var group in movingGroups)
        {
            if (group < groups)
            {
                Consider(Kind.Key, group, basis.Duals[basis.Keys[group]], keyRates[group]);
            }
        }

        return count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Consider(Kind kind, int index, double room, double rate)
        {
            if (rate < -SmallestPivot)
            {
                var slack = room > 0 ? room : 0;
                var pace = -1 / rate;
                blocks[count++] = new Block(kind, index, -rate, slack * pace, (slack + Optimality) * pace);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepDuals(int enteringRow, double step)
    {
        BasisInverse.AddScaled(basis.Slopes, slopeRates, step);
        for (var i = 0; i < basis.Size; i++)
        {
            basis.Duals[basis.Working[i]] += step * rowRates[i];
        }

        foreach (var group in movingGroups)
        {
            basis.Duals[basis.Keys[group]] += step * keyRates[group];
        }

        if (enteringRow >= 0)
        {
            basis.Duals[enteringRow] += step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FreeLot(Violation violation, int lot)
    {
        var size = basis.Size;
        for (var i = 0; i < size; i++)
        {
            scratch[i] = rows[KeyOf(basis.Working[i])].CoefficientOf(lot) - rows[basis.Working[i]].CoefficientOf(lot);
        }

        for (var line = 0; line < size; line++)
        {
            column[line] = BasisInverse.Dot(basis.Inverse[line], scratch.AsSpan(0, size));
        }

        var place = violation.Row < 0 ? violation.Place : size;
        if (violation.Row < 0)
        {
            basis.Inverse.ReplaceColumn(place, column);
        }
        else
        {
            basis.Inverse.Grow(EnteringRow(), column, -slopeRates[lot]);
            basis.Working[size] = violation.Row;
        }

        basis.Free[place] = lot;
        basis.Places[lot] = place;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReleaseRow(Violation violation, int at)
    {
        basis.Duals[basis.Working[at]] = 0;
        if (violation.Row >= 0)
        {
            basis.Inverse.ReplaceRow(at, EnteringRow());
            basis.Working[at] = violation.Row;
            return;
        }

        basis.Inverse.Shrink(at, violation.Place);
        basis.Working[at] = basis.Working[basis.Size];
        basis.Free[violation.Place] = basis.Free[basis.Size];
        basis.Places[basis.Free[violation.Place]] = violation.Place;
    }

    // A key leaves by first trading places with a working row of its group; with none, the entering row is the new key.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReleaseKey(Violation violation, int group)
    {
        var fellows = new List<int>();
        for (var i = 0; i < basis.Size; i++)
        {
            if (rows.Groups[basis.Working[i]] == group)
            {
                fellows.Add(i);
            }
        }

        if (fellows.Count == 0)
        {
            basis.Duals[basis.Keys[group]] = 0;
            basis.Keys[group] = violation.Row;
            return;
        }

        var at = fellows[0];
        basis.Inverse.Rebase(at, System.Runtime.InteropServices.CollectionsMarshal.AsSpan(fellows));
        (basis.Keys[group], basis.Working[at]) = (basis.Working[at], basis.Keys[group]);
        rowRates[at] = keyRates[group];
        ReleaseRow(violation, at);
    }

    // The entering row times the inverse.
    private ReadOnlySpan<double> EnteringRow()
    {
        for (var i = 0; i < basis.Size; i++)
        {
            scratch[i] = -rowRates[i];
        }

        return scratch.AsSpan(0, basis.Size);
    }

    /// <summary>A row that does not hold, or else the place of a free lot outside its limits.</summary>
    private readonly record struct Violation(int Row, int Place, double Amount);

    /// <summary>
    /// A dual that reaches zero after a step of <paramref name="Ratio"/>, or of <paramref name="Reach"/> within
    /// tolerance.
    /// </summary>
    private readonly record struct Block(Kind Kind, int Index, double Rate, double Ratio, double Reach);
}
