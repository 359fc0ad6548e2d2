using System.Runtime.CompilerServices;

namespace Foothold.Core.Landscapes;

internal sealed class IncidenceDispersal : DistanceDispersal
{
    private readonly IncidenceModel model;
    private readonly double[] hectares;
    private readonly double[] pressure;
    private readonly double[] pull;
    private readonly double strongestPull;
    private readonly double[] reach;

    /// <param name="before">The patches in the year that colonists leave them.</param>
    public IncidenceDispersal(IReadOnlyList<Patch> patches, IncidenceModel model, IReadOnlyList<Patch> before)
        : base(patches, model)
    {
        this.model = model;
        hectares = [.. patches.Select(patch => patch.Hectares)];
        pressure =
        [
            .. before
                .Select(patch => patch.Hectares)
                .Select(area => area > 0 ? model.Colonization * Math.Pow(area, model.EmigrationExponent) : 0),
        ];
        pull = [.. hectares.Select(area => area > 0 ? Math.Pow(area, model.ImmigrationExponent) : 0)];
        strongestPull = pull.DefaultIfEmpty().Max();
        reach = [.. patches.Select((_, patch) => FarLimit == 0 ? double.PositiveInfinity : Reach(patch, FarLimit))];
        Index(reach.DefaultIfEmpty().Max());
    }

    public override double Survival(int patch) =>
        hectares[patch] > 0
            ? 1 - Math.Min(1, model.Extinction / Math.Pow(hectares[patch], model.ExtinctionExponent))
            : 0;

    public override double Reach(int patch, double chance) =>
        model.DispersalDistance * Math.Log(Math.Max(1, pressure[patch] * strongestPull / chance));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override LinkChance[] Near(int patch)
    {
        var near = Around(patch, reach[patch]);
        var links = new LinkChance[near.Length];
        for (var i = 0; i < links.Length; i++)
        {
            links[i] = new LinkChance(patch, near[i].Patch, Chance(patch, near[i].Patch, near[i].Distance));
        }

        return links;
    }

    public override double Far(int from, int to) =>
        Distance(from, to) is var d && d > reach[from] ? Chance(from, to, d) : 0;

    public override double Remoteness(int from, int to) => (Distance(from, to) - reach[from]) / model.DispersalDistance;

    private double Chance(int from, int to, double distance) =>
        1 - Math.Exp(-pressure[from] * pull[to] * Math.Exp(-distance / model.DispersalDistance));
}
