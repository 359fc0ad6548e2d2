using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>
/// Turns the patches' columns of numbers into weights, shares of habitat and chances of extinction, by row.
/// </summary>
internal sealed class PatchMeasures(Records patches, ScenarioSettings settings, ReadLog log)
{
    // The largest area over the smallest. Ponds often differ tenfold, and still hold one population each.
    private const double GreatDifference = 25;

    /// <param name="areas">Square metres.</param>
    public double[] Weights(StepResult<double[]> areas)
    {
        var given = patches[Columns.Weight]?.Numbers(log);
        if (given?.Count(double.IsNaN) is > 0 and var blanks)
        {
            log.Notes.Add($"{patches.File}: the default weight, 1, stands in {Phrases.Count(blanks, "row")}.");
        }

        var weights = WithDefault(given, 1);
        if (patches.Table.Spec.IsWeighedByArea == true && !areas.IsRefused)
        {
            log.Notes.Add($"{patches.File}: each patch is weighted by its area, so values are occupied hectares.");
            return [.. weights.Zip(areas.Value, (weight, area) => double.IsFinite(area) ? weight * area / 1e4 : 0)];
        }

        if (given is null && patches.Table.Spec.IsWeighedByArea is null)
        {
            WarnOfUnlikeAreas(areas.Or([]));
        }

        return weights;
    }

    public double[] Habitats()
    {
        if (patches[Columns.Habitat] is not { } field)
        {
            return WithDefault(null, 1);
        }

        // Tables often have a column of that name for the kind of habitat.
        var spec = patches.Table.Spec;
        var heard = spec.Columns.ContainsKey("habitat") || spec.Rasters.ContainsKey("habitat") ? log : new ReadLog();
        var given = heard.Attempt(() => field.Numbers(heard));
        if (heard != log && heard.HasProblems)
        {
            log.Notes.Add(
                $"{field.File}: the column {Phrases.Safe(field.Heading.Text)} is not used, "
                    + "as it does not hold shares from 0 to 1."
            );
            return WithDefault(null, 1);
        }

        if (!given.TryGet(out var shares))
        {
            return WithDefault(null, 1);
        }

        if (shares.Count(double.IsNaN) is > 0 and var blanks)
        {
            log.Notes.Add($"{field.File}: the default habitat, 1, stands in {Phrases.Count(blanks, "row")}.");
        }

        return WithDefault(shares, 1);
    }

    /// <summary>Null unless the model is one of links. NaN where a patch has none of its own.</summary>
    public double[]? Extinctions()
    {
        var links = settings.Species.Select(one => one.Model.Links).OfType<LinksSettings>().ToList();
        if (links.Count == 0)
        {
            if (patches[Columns.Extinction] is not null && settings.Species.Any(one => one.Model.Candidates.Count > 0))
            {
                log.Notes.Add($"{patches.File}: the extinction column is not used; only the links model reads it.");
            }

            return null;
        }

        var given = patches[Columns.Extinction]?.Numbers(log);
        return given is null && links.Exists(model => model.Extinction is null)
            ? throw new InputException(
                settings.File,
                "key model.extinction",
                "The model has no usable chance of extinction.",
                $"Give one from 0 to 1, or a column extinction in {patches.File}."
            )
            : WithDefault(given, double.NaN);
    }

    private void WarnOfUnlikeAreas(double[] areas)
    {
        var known = Array.FindAll(areas, area => area > 0 && double.IsFinite(area));
        if (known.Length > 0 && known.Max() / known.Min() is >= GreatDifference and var ratio)
        {
            var spec = patches.Table.Spec;
            log.Warn(
                $"{patches.File}: the largest patch has {ratio:N0} times the area of the smallest, and each counts 1, "
                    + "so a plan may favour cheap slivers. "
                    + $"Say whether patches count by area or as equal: {spec.With("\"weight\": \"area\"")}."
            );
        }
    }

    private double[] WithDefault(double[]? given, double otherwise) =>
        [
            .. Enumerable
                .Range(0, patches.Count)
                .Select(row => given is null || double.IsNaN(given[row]) ? otherwise : given[row]),
        ];
}
