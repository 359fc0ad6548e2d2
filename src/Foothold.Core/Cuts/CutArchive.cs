using Foothold.Core.Cascades;

namespace Foothold.Core.Cuts;

/// <summary>Cuts to start a relaxation from. They hold for one list of samples, under any prices or fixings.</summary>
internal sealed record WarmStart(Cut[] Cuts, double[] Centre);

/// <summary>What one search hands on to the next: each sample's pool, and the cuts that it ended with.</summary>
/// <param name="Pools">Packed, in the order of <paramref name="Samples"/>.</param>
internal sealed record CutArchive(int[] Samples, byte[][] Pools, WarmStart Start)
{
    public static CutArchive Of(int[] samples, IEnumerable<BlockerPool> pools, WarmStart start) =>
        new(samples, [.. pools.Select(pool => Packing.Pack(pool.Write))], start);

    public static CutArchive FromBytes(byte[] bytes) =>
        Packing.Unpack(bytes, reader => new CutArchive(
            reader.ReadArray<int>(),
            reader.ReadEach(reader.ReadArray<byte>),
            new WarmStart(
                reader.ReadEach(() =>
                    new Cut(
                        reader.ReadInt32(),
                        reader.ReadDouble(),
                        reader.ReadArray<int>(),
                        reader.ReadArray<double>(),
                        []
                    )
                ),
                reader.ReadArray<double>()
            )
        ));

    public BlockerPool? PoolOf(int sample, Circuit circuit) =>
        Array.IndexOf(Samples, sample) is >= 0 and var at
            ? Packing.Unpack(Pools[at], reader => BlockerPool.Read(reader, circuit))
            : null;

    public byte[] ToBytes() =>
        Packing.Pack(writer =>
        {
            writer.WriteArray(Samples);
            writer.WriteEach(Pools, writer.WriteArray);
            writer.WriteEach(Start.Cuts, cut =>
            {
                writer.Write(cut.Group);
                writer.Write(cut.Constant);
                writer.WriteArray(cut.Lots);
                writer.WriteArray(cut.Coefficients);
            });
            writer.WriteArray(Start.Centre);
        });
}
