using Foothold.Core.Cascades;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;

namespace Foothold.Core.Decisions;

/// <summary>
/// One species' chances, in each variant that a year of a future can have: a draw of the parameters, and a step from
/// one year's habitat to the next. Each is laid out when it is first met. Safe for many threads.
/// </summary>
internal sealed class SpeciesSpread
{
    private readonly Landscape landscape;
    private readonly HabitatCourse? course;
    private readonly SpreadModel[] draws;
    private readonly List<(double[]? Before, double[]? After)> steps = [];

    // By outlook and year, up to the first in which nothing changes any more.
    private readonly int[][] stepOf;
    private readonly Lazy<DrawnFutures>[] drawn;
    private readonly Lazy<StrikeTables>[] strikes;

    /// <param name="landscape">The species' own, with the outside if the scenario has one.</param>
    /// <param name="sites">Those that fresh futures are drawn on.</param>
    /// <param name="company">How many species share the memory.</param>
    public SpeciesSpread(Species species, Landscape landscape, Lazy<SiteMap> sites, int outlooks, int company)
    {
        this.landscape = landscape;
        course = species.Habitat;
        var model = species.Model ?? throw new InvalidOperationException("The scenario has no model.");
        var central = (model as UncertainModel)?.Central ?? model;
        var years = Enumerable.Range(0, (course?.Years[^1] ?? 0) + 2);
        stepOf =
        [
            .. Enumerable
                .Range(0, outlooks)
                .Select(outlook => years.Select(year => StepInto(outlook, year, central)).ToArray()),
        ];
        var tables = steps.Count * company;
        draws = model is UncertainModel uncertain
            ?
            [
                .. uncertain.Draws.Take(
                    tables == 1 ? int.MaxValue : ParameterDraws.CountFor(landscape, central, tables)
                ),
            ]
            : [model];
        Lazy<Dispersal>[] dispersals =
        [
            .. draws.SelectMany(draw =>
                steps.Select(step => new Lazy<Dispersal>(() => DispersalOf(draw, step.Before, step.After)))
            ),
        ];
        drawn = Array.ConvertAll(dispersals, one => new Lazy<DrawnFutures>(() =>
            new DrawnFutures(one.Value, 0, SamplePurpose.Training)
        ));
        strikes = Array.ConvertAll(dispersals, one => new Lazy<StrikeTables>(() =>
            new StrikeTables(sites.Value, one.Value)
        ));
    }

    public int Draws => draws.Length;

    public int Variants => drawn.Length;

    public int VariantOf(int draw, int outlook, int year) =>
        (draw * steps.Count) + stepOf[outlook][Math.Min(year, stepOf[outlook].Length - 1)];

    public DrawnFutures Series(int variant, long seed, SamplePurpose purpose) =>
        drawn[variant].Value.Series(seed, purpose);

    public StrikeTables Strikes(int variant) => strikes[variant].Value;

    /// <summary>
    /// False for a patch that is occupied today, under an outlook that gives it no habitat even then.
    /// </summary>
    public bool Spreads(int patch, int outlook, int year) =>
        year > 1 || course?.In(outlook, 0) is not { } shares || patch >= shares.Length || shares[patch] > 0;

    // Only the incidence model asks how large the source was.
    private int StepInto(int outlook, int year, SpreadModel model)
    {
        var after = course?.In(outlook, year);
        var step = (model is IncidenceModel ? course?.In(outlook, Math.Max(0, year - 1)) : after, after);
        if (!steps.Contains(step))
        {
            steps.Add(step);
        }

        return steps.IndexOf(step);
    }

    private Dispersal DispersalOf(SpreadModel model, double[]? before, double[]? after)
    {
        if (before is null || after is null)
        {
            return Dispersal.Of(landscape, model);
        }

        Patch[] With(double[] shares) =>
            [.. shares.Select((share, patch) => landscape.Patches[patch] with { Habitat = share })];
        var patches = With(after);
        var changed = landscape with { Patches = [.. patches, .. landscape.Patches.Skip(patches.Length)] };
        return Dispersal.Of(
            changed,
            model is LinksModel links ? links.Within(patches) : model,
            before == after ? null : With(before)
        );
    }
}
