using System.Runtime.CompilerServices;

namespace Foothold.Core.Landscapes;

/// <summary>A spread model applied to a landscape: the yearly chance of every link.</summary>
/// <remarks>
/// A patch's links are split into near ones, which are listed, and far ones, which are each at most
/// <see cref="FarLimit"/> and are computed on demand. Nothing is cut off, and no table of all pairs is needed.
/// </remarks>
internal abstract class Dispersal
{
    // Far links that are considered, and mostly rejected, for each source and year. Less would mean longer lists.
    private const double FarCandidates = 0.1;

    protected Dispersal(int patches, double farLimit) => (Patches, FarLimit) = (patches, farLimit);

    public int Patches { get; }

    public double FarLimit { get; }

    public static Dispersal Of(Landscape landscape, SpreadModel model) =>
        model switch
        {
            TerritorialModel territorial => new Territorial(landscape.Patches, territorial),
            IncidenceModel incidence => new Incidence(landscape.Patches, incidence),
            LinksModel links => new Listed(links),
            _ => throw new ArgumentException($"{model.GetType().Name} is not a known model.", nameof(model)),
        };

    /// <summary>The chance that an occupied patch is still occupied a year later, without help from others.</summary>
    public abstract double Survival(int patch);

    /// <summary>The near links from a patch to others, each once.</summary>
    public abstract IEnumerable<LinkChance> Near(int patch);

    /// <summary>
    /// The chance of a link that <see cref="Near"/> does not list; 0 for one that it does, and for survival.
    /// </summary>
    public abstract double Far(int from, int to);

    /// <summary>Thins a strike that fell on a pair as if its chance were <see cref="FarLimit"/>.</summary>
    /// <param name="uniform">A random number between 0 and 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool KeepsFarStrike(int from, int to, double uniform)
    {
        // The series is below exp(x), which settles nearly every pair without the cost of its chance.
        var x = Remoteness(from, to);
        return !(x > 0 && uniform * (1 + (x * (1 + (x * (0.5 + (x / 6)))))) > 1.001)
            && uniform * Hazard(FarLimit) < Hazard(Far(from, to));
    }

    /// <summary>The mean number of strikes by which a link is live with this chance.</summary>
    public static double Hazard(double chance) => -Math.Log(1 - chance);

    /// <summary>An x such that a far link's chance is at most <see cref="FarLimit"/> times exp(-x).</summary>
    protected abstract double Remoteness(int from, int to);

    private sealed class Territorial : Dispersal
    {
        private readonly Position[] positions;
        private readonly TerritorialModel model;
        private readonly PatchGrid grid;
        private readonly double reach;

        public Territorial(IReadOnlyList<Patch> patches, TerritorialModel model)
            : base(patches.Count, FarCandidates / Math.Max(1, patches.Count))
        {
            this.model = model;
            positions = [.. patches.Select(patch => patch.Position)];
            reach = Math.Max(
                model.Radius,
                model.Alpha <= FarLimit ? 0 : Math.Log(model.Alpha / FarLimit) / model.Decay
            );
            grid = new PatchGrid(positions, reach);
        }

        public override double Survival(int patch) => 1 - model.Extinction;

        public override IEnumerable<LinkChance> Near(int patch)
        {
            var near = grid.Around(patch, reach);
            var neighbours = near.Count(to => Distance(patch, to) <= model.Radius);
            return near.Select(to => new LinkChance(
                patch,
                to,
                Distance(patch, to) is var d && d <= model.Radius ? 1.0 / neighbours : Tail(d)
            ));
        }

        public override double Far(int from, int to) => Distance(from, to) is var d && d > reach ? Tail(d) : 0;

        protected override double Remoteness(int from, int to) => (Distance(from, to) - reach) * model.Decay;

        private double Tail(double distance) => model.Alpha * Math.Exp(-model.Decay * distance);

        private double Distance(int from, int to) => positions[from].DistanceTo(positions[to]);
    }

    private sealed class Incidence : Dispersal
    {
        private const double SquareMetresPerHectare = 1e4;
        private readonly IReadOnlyList<Patch> patches;
        private readonly Position[] positions;
        private readonly IncidenceModel model;
        private readonly double[] pressure;
        private readonly double[] pull;
        private readonly double[] reach;
        private readonly PatchGrid grid;

        public Incidence(IReadOnlyList<Patch> patches, IncidenceModel model)
            : base(patches.Count, FarCandidates / Math.Max(1, patches.Count))
        {
            this.patches = patches;
            this.model = model;
            positions = [.. patches.Select(patch => patch.Position)];
            pressure =
            [
                .. patches.Select(p =>
                    model.Colonization * Math.Pow(p.Area / SquareMetresPerHectare, model.EmigrationExponent)
                ),
            ];
            pull = [.. patches.Select(p => Math.Pow(p.Area / SquareMetresPerHectare, model.ImmigrationExponent))];
            var strongestPull = pull.DefaultIfEmpty().Max();
            reach =
            [
                .. pressure.Select(p => model.DispersalDistance * Math.Log(Math.Max(1, p * strongestPull / FarLimit))),
            ];
            grid = new PatchGrid(positions, reach.DefaultIfEmpty().Max());
        }

        public override double Survival(int patch) =>
            model.Extinction == 0
                ? 1
                : 1
                    - Math.Min(
                        1,
                        model.Extinction
                            / Math.Pow(patches[patch].Area / SquareMetresPerHectare, model.ExtinctionExponent)
                    );

        public override IEnumerable<LinkChance> Near(int patch) =>
            grid.Around(patch, reach[patch])
                .Select(to => new LinkChance(patch, to, Chance(patch, to, Distance(patch, to))));

        public override double Far(int from, int to) =>
            Distance(from, to) is var d && d > reach[from] ? Chance(from, to, d) : 0;

        protected override double Remoteness(int from, int to) =>
            (Distance(from, to) - reach[from]) / model.DispersalDistance;

        private double Chance(int from, int to, double distance) =>
            1 - Math.Exp(-pressure[from] * pull[to] * Math.Exp(-distance / model.DispersalDistance));

        private double Distance(int from, int to) => positions[from].DistanceTo(positions[to]);
    }

    private sealed class Listed(LinksModel model) : Dispersal(model.Extinction.Count, 0)
    {
        private readonly ILookup<int, LinkChance> bySource = model.Links.ToLookup(link => link.From);

        public override double Survival(int patch) =>
            1
            - bySource[patch]
                .Where(link => link.To == patch)
                .Aggregate(model.Extinction[patch], (lost, link) => lost * (1 - link.Probability));

        // Ordered, so that the order of a file's rows does not change the cascades.
        public override IEnumerable<LinkChance> Near(int patch) =>
            bySource[patch].Where(link => link.To != patch).OrderBy(link => link.To);

        public override double Far(int from, int to) => 0;

        protected override double Remoteness(int from, int to) => 0;
    }
}
