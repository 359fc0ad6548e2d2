using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;

namespace Foothold.Core.Cuts;

/// <summary>
/// One sample's cut pool: for each target, the blockers that were useful most recently. A blocker depends on the
/// cascade alone, so it stays valid when multipliers, fixings or the budget change.
/// </summary>
internal sealed class BlockerPool(Circuit sample)
{
    private const int Depth = 6;
    private readonly int[]?[] blockers = new int[sample.Targets.Length * Depth][];

    /// <summary>The blocker that <see cref="Lightest"/> or <see cref="Add"/> last chose.</summary>
    public int[]? Latest(int target) => blockers[target * Depth];

    /// <summary>
    /// The least Σ y over a target's blockers, or 1 if none is lighter. The lightest becomes the latest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Lightest(int target, double[] point)
    {
        var own = blockers.AsSpan(target * Depth, Depth);
        var least = 1.0;
        var best = 0;
        for (var i = 0; i < own.Length && least > 0 && own[i] is { } blocker; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < blocker.Length && sum < least; j++)
            {
                sum += point[blocker[j]];
            }

            if (sum < least)
            {
                least = sum;
                best = i;
            }
        }

        if (best > 0)
        {
            PutFirst(own, best, own[best]);
        }

        return least;
    }

    public void Add(int target, int[] blocker)
    {
        var own = blockers.AsSpan(target * Depth, Depth);
        var at = 0;
        while (at < Depth - 1 && own[at] is { } old && !old.AsSpan().SequenceEqual(blocker))
        {
            at++;
        }

        PutFirst(own, at, blocker);
    }

    public void Write(BinaryWriter writer)
    {
        for (var target = 0; target < sample.Targets.Length; target++)
        {
            foreach (var blocker in blockers.AsSpan(target * Depth, Depth))
            {
                if (blocker is not null)
                {
                    writer.Write7BitEncodedInt(blocker.Length + 1);
                    Array.ForEach(blocker, writer.Write7BitEncodedInt);
                }
            }

            writer.Write7BitEncodedInt(0);
        }
    }

    public static BlockerPool Read(BinaryReader reader, Circuit sample)
    {
        var pool = new BlockerPool(sample);
        for (var target = 0; target < sample.Targets.Length; target++)
        {
            for (var i = 0; reader.Read7BitEncodedInt() - 1 is >= 0 and var length; i++)
            {
                var blocker = new int[length];
                for (var j = 0; j < length; j++)
                {
                    blocker[j] = reader.Read7BitEncodedInt();
                }

                if (i < Depth)
                {
                    pool.blockers[(target * Depth) + i] = blocker;
                }
            }
        }

        return pool;
    }

    private static void PutFirst(Span<int[]?> own, int from, int[]? blocker)
    {
        own[..from].CopyTo(own[1..]);
        own[0] = blocker;
    }
}
