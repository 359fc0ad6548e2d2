namespace Foothold.Core.Cuts;

/// <summary>A part of the search that is still to be done.</summary>
internal sealed record OpenNode(Fixing[] Fixings, double Bound);

/// <summary>What a slice of branch-and-cut leaves for the next.</summary>
/// <param name="Settled">The highest bound of any part that was set aside as not worth searching.</param>
internal sealed record Frontier(IReadOnlyList<OpenNode> Open, double Settled, PseudoCosts Costs)
{
    /// <summary>Holds for every plan that is better than the best one known.</summary>
    public double Bound => Open.Select(node => node.Bound).Append(Settled).Max();

    public static Frontier Root(int lots, double bound, params Fixing[] fixings) =>
        new([new OpenNode(fixings, bound)], double.MinValue, PseudoCosts.None(lots));

    public static Frontier Merge(Frontier start, IReadOnlyList<Frontier> parts) =>
        new(
            [.. parts.SelectMany(part => part.Open).OrderByDescending(node => node.Bound)],
            parts.Max(part => part.Settled),
            PseudoCosts.Merge(start.Costs, parts.Select(part => part.Costs))
        );

    public static Frontier FromBytes(byte[] bytes) =>
        Packing.Unpack(bytes, reader => new Frontier(
            reader.ReadEach(() =>
                new OpenNode(Array.ConvertAll(reader.ReadArray<int>(), Fixing.FromIndex), reader.ReadDouble())
            ),
            reader.ReadDouble(),
            new PseudoCosts(reader.ReadArray<double>(), reader.ReadArray<int>())
        ));

    public byte[] ToBytes() =>
        Packing.Pack(writer =>
        {
            writer.WriteEach(Open, node =>
            {
                writer.WriteArray(Array.ConvertAll(node.Fixings, fixing => fixing.Index));
                writer.Write(node.Bound);
            });
            writer.Write(Settled);
            writer.WriteArray(Costs.Sums);
            writer.WriteArray(Costs.Counts);
        });

    /// <summary>Deals the nodes out in turn, so that each share has its part of the highest bounds.</summary>
    public Frontier Share(int share, int shares) => this with { Open = [.. Open.Where((_, i) => i % shares == share)] };
}
