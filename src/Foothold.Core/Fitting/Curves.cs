using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>A chance against a distance or an area, with the band that holds 95% of the draws.</summary>
internal sealed record Curve(double[] X, double[] Chance, double[] Low, double[] High);

/// <summary>What a model says of a patch of the usual size, for a reader to hold against what they know.</summary>
internal static class Curves
{
    private const int Points = 60;

    /// <summary>The yearly chance that one patch colonises another, by the metres between them.</summary>
    public static Curve Dispersal(ModelType type, ParameterDraws draws, PatchPairs pairs)
    {
        var hectares = Hectares(pairs)[pairs.Patches.Count / 2];
        var probes = Enumerable
            .Range(0, 16)
            .Select(probe => pairs.From(probe * pairs.Patches.Count / 16).Distances)
            .ToList();
        double Chance(DistanceModel model, double metres) =>
            model switch
            {
                IncidenceModel m => 1
                    - Math.Exp(
                        -m.Colonization
                            * Math.Pow(hectares, m.EmigrationExponent + m.ImmigrationExponent)
                            * Math.Exp(-metres / m.DispersalDistance)
                    ),
                TerritorialModel m when metres <= m.Radius => 1
                    / Math.Max(1, probes.Average(distances => PatchPairs.CountWithin(distances, m.Radius))),
                TerritorialModel m => m.Alpha * Math.Exp(-m.Decay * metres),
                _ => 0,
            };

        // The first parameter of both types is their scale of distance.
        var farthest = Math.Clamp(4 * draws.Central[0], Math.Min(pairs.Extent, 4 * pairs.Spacing), pairs.Extent);
        return Of([.. Enumerable.Range(0, Points + 1).Select(point => farthest * point / Points)], type, draws, Chance);
    }

    /// <summary>The yearly chance of dying out without help, by the patch's hectares.</summary>
    public static Curve Extinction(ModelType type, ParameterDraws draws, PatchPairs pairs)
    {
        static double Chance(DistanceModel model, double hectares) =>
            model switch
            {
                IncidenceModel m => Math.Min(1, m.Extinction / Math.Pow(hectares, m.ExtinctionExponent)),
                TerritorialModel m => m.Extinction,
                _ => 0,
            };

        var areas = Hectares(pairs);
        var (small, large) = (areas[areas.Count / 50], areas[^((areas.Count / 50) + 1)]);
        return Of(
            [.. Enumerable.Range(0, Points + 1).Select(point => small + ((large - small) * point / Points)).Distinct()],
            type,
            draws,
            Chance
        );
    }

    private static List<double> Hectares(PatchPairs pairs) =>
        [.. pairs.Patches.Select(patch => Math.Max(1e-4, patch.Hectares)).Order()];

    private static Curve Of(
        double[] places,
        ModelType type,
        ParameterDraws draws,
        Func<DistanceModel, double, double> chance
    )
    {
        var models = Array.ConvertAll(draws.Draws, type.Build);
        var sorted = Array.ConvertAll(places, x => models.Select(model => chance(model, x)).Order().ToList());
        var tail = models.Length / 40;
        return new Curve(
            places,
            Array.ConvertAll(places, x => chance(type.Build(draws.Central), x)),
            Array.ConvertAll(sorted, chances => chances[tail]),
            Array.ConvertAll(sorted, chances => chances[^(tail + 1)])
        );
    }
}
