using Foothold.Core.Decomposition;

namespace Foothold.Core.Stochastic;

/// <summary>What closing a generic program has learned, and what its next slice is to do.</summary>
/// <param name="Cuts">By part: planes above its scenarios' weighted value.</param>
/// <param name="Fences">Planes that are not negative at any feasible point.</param>
/// <param name="Seen">
/// Points whose LP relaxations are solved. If the first stage is binary, the master excludes them.
/// </param>
/// <param name="Waiting">Seen points that may be better than the best, with their LP bounds.</param>
/// <param name="Settled">The highest bound of a seen point that was dropped unsolved.</param>
/// <param name="ToRelax">For the next slice to solve as LPs.</param>
/// <param name="ToSolve">For the next slice to solve exactly.</param>
internal sealed record BendersState(
    Plane[][] Cuts,
    Plane[] Fences,
    Point[] Seen,
    Proposal[] Waiting,
    double Settled,
    Point[] ToRelax,
    Point[] ToSolve
)
{
    public static BendersState FromBytes(byte[] bytes) => Packing.Unpack(bytes, reader =>
        {
            return new BendersState(
                reader.ReadEach(Planes),
                Planes(),
                reader.ReadEach(Point),
                reader.ReadEach(() => new Proposal(Point(), reader.ReadDouble())),
                reader.ReadDouble(),
                reader.ReadEach(Point),
                reader.ReadEach(Point)
            );

            Plane[] Planes() => reader.ReadEach(() => Plane.Read(reader));

            Point Point() => new(reader.ReadArray<int>(), reader.ReadArray<double>());
        });

    /// <summary>The most that the cuts allow a point.</summary>
    public double Allows(Point point) =>
        Cuts.Sum(part => part.Select(cut => cut.At(point)).DefaultIfEmpty(double.PositiveInfinity).Min());

    public byte[] ToBytes() =>
        Packing.Pack(writer =>
        {
            writer.WriteEach(Cuts, Planes);
            Planes(Fences);
            writer.WriteEach(Seen, Point);
            writer.WriteEach(Waiting, waiting =>
            {
                Point(waiting.Point);
                writer.Write(waiting.Value);
            });
            writer.Write(Settled);
            writer.WriteEach(ToRelax, Point);
            writer.WriteEach(ToSolve, Point);

            void Planes(Plane[] planes) => writer.WriteEach(planes, plane => plane.Write(writer));

            void Point(Point point)
            {
                writer.WriteArray(point.Indices);
                writer.WriteArray(point.Values);
            }
        });
}

/// <summary>What one part's scenarios said in a slice.</summary>
/// <param name="Infeasible">Places in <see cref="BendersState.ToRelax"/> that some scenario cannot answer.</param>
/// <param name="Totals">
/// By <see cref="BendersState.ToSolve"/>: the weighted value; minus infinity if infeasible, NaN if not found.
/// </param>
internal sealed record BendersReport(Plane[] Cuts, Plane[] Fences, int[] Infeasible, double[] Totals)
{
    public static BendersReport FromBytes(byte[] bytes) =>
        Packing.Unpack(bytes, reader => new BendersReport(
            reader.ReadEach(() => Plane.Read(reader)),
            reader.ReadEach(() => Plane.Read(reader)),
            reader.ReadArray<int>(),
            reader.ReadArray<double>()
        ));

    public byte[] ToBytes() =>
        Packing.Pack(writer =>
        {
            writer.WriteEach(Cuts, cut => cut.Write(writer));
            writer.WriteEach(Fences, fence => fence.Write(writer));
            writer.WriteArray(Infeasible);
            writer.WriteArray(Totals);
        });
}
