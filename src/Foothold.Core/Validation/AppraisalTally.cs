using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Foothold.Core.Validation;

/// <summary>
/// What one task saw on its share of the fresh samples. <see cref="Appraiser.Combine"/> adds tallies up.
/// </summary>
/// <param name="Years">The years recorded.</param>
/// <param name="Patches">The patches that the plan protects.</param>
/// <param name="Outcomes">[sample, plan], for the plan, nothing and greedy.</param>
/// <param name="Totals">[year, plan]: the outcomes summed over the samples.</param>
/// <param name="Extinct">[year, plan]: samples with no occupied patch.</param>
/// <param name="Paths">[kept sample, year, plan], for percentiles.</param>
/// <param name="Occupied">[year, patch]: samples in which it is occupied.</param>
internal sealed record AppraisalTally(
    int FirstSample,
    int[] GreedyPlan,
    int[] Years,
    int[] Patches,
    double[] Outcomes,
    double[] Totals,
    int[] Extinct,
    float[] Paths,
    int[] Occupied,
    ChangeTally Drops,
    ChangeTally Additions
)
{
    /// <summary>The plan, nothing and greedy.</summary>
    public const int Plans = 3;

    /// <summary>Those three, and the same with no colonists from outside the map.</summary>
    public const int AllLanes = 2 * Plans;
    private const int Version = 2;

    /// <summary>[sample, lane, species]: the outcomes before the species' weights.</summary>
    public double[] BySpecies { get; init; } = [];

    /// <summary>[sample, species]: a bit for each lane in which it occupies a patch at the horizon.</summary>
    public byte[] Alive { get; init; } = [];

    public int Samples => Outcomes.Length / Plans;

    /// <exception cref="InvalidDataException">The bytes are damaged, or of another version.</exception>
    public static AppraisalTally FromBytes(byte[] bytes)
    {
        // Unpacking to the end is what checks the CRC.
        using var plain = new MemoryStream();
        using (var packed = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress))
        {
            packed.CopyTo(plain);
        }

        plain.Position = 0;
        using var reader = new BinaryReader(plain);
        T[] Items<T>()
            where T : unmanaged
        {
            var items = new T[reader.ReadInt32()];
            plain.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
            return items;
        }

        ChangeTally Changes() => new(Items<int>(), Items<double>(), Items<double>()) { Samples = reader.ReadInt32() };
        try
        {
            return reader.ReadInt32() is var version && version != Version
                ? throw new InvalidDataException(
                    $"The validation tally has version {version}, and this release reads version {Version}."
                )
                : new(
                    reader.ReadInt32(),
                    Items<int>(),
                    Items<int>(),
                    Items<int>(),
                    Items<double>(),
                    Items<double>(),
                    Items<int>(),
                    Items<float>(),
                    Items<int>(),
                    Changes(),
                    Changes()
                )
                {
                    BySpecies = Items<double>(),
                    Alive = Items<byte>(),
                };
        }
        catch (EndOfStreamException cut)
        {
            throw new InvalidDataException("The validation tally is cut short.", cut);
        }
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new GZipStream(bytes, CompressionLevel.Fastest)))
        {
            writer.Write(Version);
            writer.Write(FirstSample);
            Write(writer, GreedyPlan);
            Write(writer, Years);
            Write(writer, Patches);
            Write(writer, Outcomes);
            Write(writer, Totals);
            Write(writer, Extinct);
            Write(writer, Paths);
            Write(writer, Occupied);
            foreach (var changes in new[] { Drops, Additions })
            {
                Write(writer, changes.Parcels);
                Write(writer, changes.Sums);
                Write(writer, changes.Squares);
                writer.Write(changes.Samples);
            }

            Write(writer, BySpecies);
            Write(writer, Alive);
        }

        return bytes.ToArray();
    }

    private static void Write<T>(BinaryWriter writer, T[] items)
        where T : unmanaged
    {
        writer.Write(items.Length);
        writer.Write(MemoryMarshal.AsBytes(items.AsSpan()));
    }
}

/// <summary>
/// For each of some parcels, running totals of how far the outcome moves when it alone is dropped or added.
/// </summary>
internal sealed record ChangeTally(int[] Parcels, double[] Sums, double[] Squares)
{
    public int Samples { get; set; }

    public static ChangeTally Of(int[] parcels) => new(parcels, new double[parcels.Length], new double[parcels.Length]);

    /// <param name="changed">An outcome for each parcel, or none if this simulation did not try them.</param>
    public void Add(double unchanged, ReadOnlySpan<double> changed)
    {
        Samples += changed.IsEmpty ? 0 : 1;
        for (var i = 0; i < changed.Length; i++)
        {
            // More land never does harm, so the sign says nothing new.
            var change = Math.Abs(changed[i] - unchanged);
            Sums[i] += change;
            Squares[i] += change * change;
        }
    }
}
