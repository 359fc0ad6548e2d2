namespace Foothold.Core.Landscapes;

internal sealed class TerritorialDispersal : DistanceDispersal
{
    private readonly double[] habitat;
    private readonly TerritorialModel model;
    private readonly double reach;

    public TerritorialDispersal(IReadOnlyList<Patch> patches, TerritorialModel model)
        : base(patches, model)
    {
        this.model = model;
        habitat = [.. patches.Select(patch => patch.Habitat)];
        reach = FarLimit == 0 ? double.PositiveInfinity : Reach(0, FarLimit);
        Index(reach);
    }

    public override double Survival(int patch) => habitat[patch] > 0 ? 1 - model.Extinction : 0;

    public override double Reach(int patch, double chance) =>
        Math.Max(model.Radius, model.Alpha <= chance ? 0 : Math.Log(model.Alpha / chance) / model.Decay);

    public override LinkChance[] Near(int patch)
    {
        var near = Around(patch, reach);
        var neighbours = near.Count(to => to.Distance <= model.Radius);
        double Chance(double distance) => distance <= model.Radius ? 1.0 / neighbours : Tail(distance);

        return Array.ConvertAll(near, to => new LinkChance(patch, to.Patch, habitat[to.Patch] * Chance(to.Distance)));
    }

    public override double Far(int from, int to) =>
        Distance(from, to) is var d && d > reach ? habitat[to] * Tail(d) : 0;

    public override double Remoteness(int from, int to) => (Distance(from, to) - reach) * model.Decay;

    private double Tail(double distance) => model.Alpha * Math.Exp(-model.Decay * distance);
}
