using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;

namespace Foothold.Formats.Scenarios;

/// <summary>The numbers that a first scenario is given, and which of them a scenario still has.</summary>
/// <remarks>The page's form for a model starts from the same numbers.</remarks>
internal static class Placeholders
{
    /// <summary>Stands in the text of a scenario that was started with them.</summary>
    public const string Mark = "PLACEHOLDERS";

    private const double Alpha = 0.1;
    private const double Extinction = 0.2;
    private const double Exponent = 0.5;
    private const double UnknownSpacing = 1000;

    /// <summary>By their keys. None unless the scenario's text has the mark.</summary>
    public static string[] In(Scenario scenario, string text)
    {
        if (!text.Contains(Mark, StringComparison.Ordinal))
        {
            return [];
        }

        var (patches, parcels) = scenario.Landscape;
        var spacing = Spacing([.. patches.Select(patch => patch.Position)]);
        var forSale = parcels.Where(parcel => parcel.Status == ParcelStatus.Available).ToList();
        string[] cost = forSale.Count > 1 && forSale.TrueForAll(parcel => parcel.Cost == 1) ? ["cost"] : [];
        return [.. scenario.Species.SelectMany(species => KeysOf(species, spacing)).Concat(cost).Distinct()];
    }

    /// <summary>The usual distance from a patch to its fourth nearest, to one significant digit.</summary>
    public static double Spacing(IReadOnlyList<Position> positions)
    {
        var some = positions.Where((_, i) => i % ((positions.Count / 100) + 1) == 0);
        var neighbour = Math.Min(4, positions.Count - 1);
        var gaps = some.Select(from => positions.Select(from.DistanceTo).Order().ElementAt(neighbour)).ToList();
        gaps.Sort();
        var gap = gaps.Count > 0 && gaps[gaps.Count / 2] >= 1 ? gaps[gaps.Count / 2] : UnknownSpacing;
        var step = Math.Pow(10, Math.Floor(Math.Log10(gap)));
        return Math.Ceiling(gap / step) * step;
    }

    // A number that was fitted or given a range has been looked at, whatever its middle.
    private static IEnumerable<string> KeysOf(Species species, double spacing)
    {
        var uncertain = species.Model as UncertainModel;
        var ranged = uncertain?.Doubts.Select(doubt => doubt.Parameter) ?? [];
        var numbers = NumbersOf(uncertain?.Central ?? species.Model, spacing);
        return numbers.Where(number => number.IsUnchanged).Select(number => number.Key).Except(ranged);
    }

    private static (string Key, bool IsUnchanged)[] NumbersOf(SpreadModel? model, double spacing)
    {
        bool IsSpacing(double metres) => Math.Abs((metres / spacing) - 1) < 1e-4 || metres == UnknownSpacing;
        return model switch
        {
            TerritorialModel m =>
            [
                ("radius", IsSpacing(m.Radius)),
                ("alpha", m.Alpha == Alpha),
                ("decay", IsSpacing(2 / m.Decay) || Math.Abs((m.Decay * m.Radius) - 2) < 1e-4),
                ("extinction", m.Extinction == Extinction),
            ],
            IncidenceModel m =>
            [
                ("dispersalDistance", IsSpacing(m.DispersalDistance)),
                ("colonization", m.Colonization == 1),
                ("emigrationExponent", m.EmigrationExponent == Exponent),
                ("immigrationExponent", m.ImmigrationExponent == 0),
                ("extinction", m.Extinction == Extinction),
                ("extinctionExponent", m.ExtinctionExponent == Exponent),
            ],
            LinksModel m => [("extinction", m.Extinction.All(chance => chance is Extinction or 1))],
            _ => [],
        };
    }
}
