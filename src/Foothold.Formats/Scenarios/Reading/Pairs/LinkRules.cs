using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;

namespace Foothold.Formats.Scenarios.Reading.Pairs;

/// <summary>Turns a table of pairs into the links model, and catches the tables that mean something else.</summary>
internal static class LinkRules
{
    private const int MostTriangles = 2000;

    // Resistances are rounded, so a detour may come out a little shorter than the direct way.
    private const double Rounding = 1.05;

    /// <summary>Adds the links that the table leaves to be understood.</summary>
    public static PairTable Complete(PairTable table, LinksSettings settings, ReadLog log)
    {
        if (settings is { RateScale: not null, HigherIsCloser: false } && HoldsDistances(table))
        {
            throw new InputException(
                table.File,
                null,
                "The values look like distances or resistances. "
                    + "As rates, they would make the farthest patches the easiest to reach.",
                "Give the table as \"distances\" in a territorial or incidence model. "
                    + "If they are rates, add \"higherIsCloser\": true."
            );
        }

        if (settings.Pairs.BothWays is { } stated)
        {
            return stated ? table with { Pairs = table.Mirrored() } : table;
        }

        if (table.Pairs.TrueForAll(pair => pair.From == pair.To) || table.HasReturns())
        {
            return table;
        }

        // In Marxan, a unit's boundary with itself is the edge of the map.
        var isBoundary = table.Heading?.Stem == "boundary";
        if (isBoundary || (!table.IsDirected && table.IsTriangle()))
        {
            log.Notes.Add(
                $"{table.File} gives each pair once, so its links hold both ways. "
                    + "If they do not, set \"bothWays\": false."
            );
            return table with { Pairs = table.Mirrored().FindAll(pair => !isBoundary || pair.From != pair.To) };
        }

        log.Warn(
            $"{table.File}: every link runs one way. "
                + "If each holds in both directions, set \"bothWays\": true; if not, false."
        );
        return table;
    }

    /// <param name="extinctions">By patch; NaN for the model's own.</param>
    /// <param name="habitatChanges">Leaves it to each year to scale the chances by its habitat.</param>
    public static SpreadModel Model(
        PairTable table,
        LinksSettings settings,
        Landscape landscape,
        double[] extinctions,
        bool habitatChanges
    )
    {
        var none = ParameterSetting.Fixed(0);
        ParameterSetting[] given = [settings.RateScale ?? none, settings.Extinction ?? none, settings.Background];
        var central = Build([.. given.Select(setting => setting.Middle)]);
        return given.Any(setting => setting.IsRange)
            ? ParameterDraws
                .OfRanges(["scale", "extinction", "background"], given, ParameterDraws.CountFor(landscape, central))
                .ToModel(Build)
            : central;

        SpreadModel Build(double[] values)
        {
            double Chance(double value) => settings.RateScale is null ? value : 1 - Math.Exp(-values[0] * value);
            double Extinction(double own) => double.IsNaN(own) ? values[1] : own;
            var model = new LinksModel(
                table.Pairs.ConvertAll(pair => new LinkChance(pair.From, pair.To, Chance(pair.Value))),
                Array.ConvertAll(extinctions, Extinction)
            )
            {
                Background = values[2],
            };
            return habitatChanges ? model : model.Within(landscape.Patches);
        }
    }

    // Distances are the same both ways, and no detour is shorter. Rates that vary break that in most triangles.
    private static bool HoldsDistances(PairTable table)
    {
        if (table.Heading is { } heading)
        {
            return heading.Stem.Contains("dist", StringComparison.Ordinal)
                || heading.Stem.Contains("resist", StringComparison.Ordinal);
        }

        if (table.Pairs.Count == 0 || table.Pairs.Exists(pair => pair.From == pair.To))
        {
            return false;
        }

        var (least, most) = (table.Pairs.Min(pair => pair.Value), table.Pairs.Max(pair => pair.Value));
        var near = table.Mirrored().Where(pair => pair.From < 100).ToLookup(pair => pair.From);
        var values = near.SelectMany(pairs => pairs)
            .DistinctBy(pair => (pair.From, pair.To))
            .ToDictionary(pair => (pair.From, pair.To), pair => pair.Value);
        var triangles = values
            .SelectMany(direct =>
                near[direct.Key.From]
                    .Where(leg => values.ContainsKey((direct.Key.To, leg.To)))
                    .Take(5)
                    .Select(leg => (Direct: direct.Value, Detour: leg.Value + values[(direct.Key.To, leg.To)]))
            )
            .Take(MostTriangles)
            .ToList();
        var isSymmetric = values.All(one =>
            !values.TryGetValue((one.Key.To, one.Key.From), out var back)
            || Math.Max(back, one.Value) <= Rounding * Math.Min(back, one.Value)
        );
        return most > 1
            && most > 1.5 * least
            && isSymmetric
            && triangles.Count > 0
            && triangles.TrueForAll(one => one.Direct <= Rounding * one.Detour);
    }
}
