using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Foothold.Core.Cuts;

/// <summary>The dense inverse of a small square matrix whose rows and columns come and go one at a time.</summary>
/// <remarks>Line p of the inverse belongs to column p of the matrix; its entry i, to row i of the matrix.</remarks>
internal sealed class BasisInverse
{
    private double[] cells = [];
    private int stride;

    public int Size { get; private set; }

    public Span<double> this[int line] => cells.AsSpan(line * stride, Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> to, ReadOnlySpan<double> from, double factor)
    {
        var wideTo = MemoryMarshal.Cast<double, Vector256<double>>(to);
        var wideFrom = MemoryMarshal.Cast<double, Vector256<double>>(from);
        for (var i = 0; i < wideTo.Length; i++)
        {
            wideTo[i] += wideFrom[i] * factor;
        }

        for (var i = wideTo.Length * 4; i < to.Length; i++)
        {
            to[i] += from[i] * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var wideLeft = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var wideRight = MemoryMarshal.Cast<double, Vector256<double>>(right);
        var sums = Vector256<double>.Zero;
        for (var i = 0; i < wideLeft.Length; i++)
        {
            sums += wideLeft[i] * wideRight[i];
        }

        var sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (var i = wideLeft.Length * 4; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    public void CopyTo(BasisInverse other)
    {
        other.Resize(Size);
        for (var line = 0; line < Size; line++)
        {
            this[line].CopyTo(other[line]);
        }
    }

    /// <summary>Keeps the entries that fit; new ones hold anything.</summary>
    public void Resize(int size)
    {
        if (size > stride)
        {
            var wider = (size * 3 / 2) + 8;
            var grown = new double[wider * wider];
            for (var line = 0; line < Size; line++)
            {
                this[line].CopyTo(grown.AsSpan(line * wider));
            }

            cells = grown;
            stride = wider;
        }

        Size = size;
    }

    /// <summary>Inverts the matrix that has been written into the lines, row by row. False if it is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Invert()
    {
        var swaps = new int[Size];
        for (var k = 0; k < Size; k++)
        {
            var best = k;
            for (var row = k + 1; row < Size; row++)
            {
                best = Math.Abs(this[row][k]) > Math.Abs(this[best][k]) ? row : best;
            }

            var line = this[k];
            var other = this[swaps[k] = best];
            for (var i = 0; i < Size; i++)
            {
                (line[i], other[i]) = (other[i], line[i]);
            }

            var pivot = line[k];
            if (!(Math.Abs(pivot) > 1e-11))
            {
                return false;
            }

            line[k] = 1;
            Scale(line, 1 / pivot);
            for (var row = 0; row < Size; row++)
            {
                if (row != k && this[row][k] is not 0 and var factor)
                {
                    this[row][k] = 0;
                    AddScaled(this[row], line, -factor);
                }
            }
        }

        for (var k = Size - 1; k >= 0; k--)
        {
            for (var row = 0; row < Size && swaps[k] != k; row++)
            {
                (this[row][k], this[row][swaps[k]]) = (this[row][swaps[k]], this[row][k]);
            }
        }

        return true;
    }

    /// <summary>Adds a last row and column.</summary>
    /// <param name="row">The new row times the inverse.</param>
    /// <param name="column">The inverse times the new column.</param>
    /// <param name="pivot">The new corner less what the old rows account for.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Grow(ReadOnlySpan<double> row, ReadOnlySpan<double> column, double pivot)
    {
        var last = Size;
        Resize(last + 1);
        for (var line = 0; line < last; line++)
        {
            if (column[line] != 0)
            {
                AddScaled(this[line][..last], row, column[line] / pivot);
            }

            this[line][last] = -column[line] / pivot;
            this[last][line] = -row[line] / pivot;
        }

        this[last][last] = 1 / pivot;
    }

    /// <summary>Removes a row and a column; the last of each takes the place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shrink(int row, int column)
    {
        var last = Size - 1;
        for (var line = 0; line <= last; line++)
        {
            if (line != column && this[line][row] != 0)
            {
                AddScaled(this[line], this[column], -this[line][row] / this[column][row]);
            }
        }

        this[last].CopyTo(this[column]);
        for (var line = 0; line < last; line++)
        {
            this[line][row] = this[line][last];
        }

        Size = last;
    }

    /// <param name="row">The new row times the inverse.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReplaceRow(int at, ReadOnlySpan<double> row)
    {
        for (var line = 0; line < Size; line++)
        {
            if (this[line][at] / row[at] is not 0 and var factor)
            {
                AddScaled(this[line], row, -factor);
                this[line][at] = factor;
            }
        }
    }

    /// <param name="column">The inverse times the new column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReplaceColumn(int at, ReadOnlySpan<double> column)
    {
        Scale(this[at], 1 / column[at]);
        for (var line = 0; line < Size; line++)
        {
            if (line != at && column[line] != 0)
            {
                AddScaled(this[line], this[at], -column[line]);
            }
        }
    }

    /// <summary>
    /// Subtracts row <paramref name="at"/> from the other <paramref name="rows"/>, which include it, and negates it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rebase(int at, ReadOnlySpan<int> rows)
    {
        for (var line = 0; line < Size; line++)
        {
            var entries = this[line];
            var sum = 0.0;
            foreach (var row in rows)
            {
                sum += entries[row];
            }

            entries[at] = -sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(Span<double> line, double factor)
    {
        foreach (ref var entry in line)
        {
            entry *= factor;
        }
    }
}
