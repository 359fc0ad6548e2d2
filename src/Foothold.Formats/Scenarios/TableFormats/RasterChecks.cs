using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Tables;
using static System.FormattableString;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>Holds a raster's values to its column's range, and names the cell and the setting that mends it.</summary>
/// <param name="column">Our name for it.</param>
internal sealed class RasterChecks(string column, RasterSpec spec, Raster raster)
{
    // What programs write for no data, where that is a number that a cost or a count could be.
    private static readonly double[] Markers =
    [
        sbyte.MaxValue,
        byte.MaxValue,
        9999,
        short.MaxValue,
        ushort.MaxValue,
        99_999,
        999_999,
        int.MaxValue,
        int.MaxValue + 1.0,
        uint.MaxValue,
    ];

    /// <param name="used">Of the rows: see <see cref="CellValues.Summarise"/>.</param>
    /// <exception cref="InputException">The column cannot hold one of them.</exception>
    public void Check(double[] used, ReadLog log)
    {
        if (Array.FindIndex(used, value => CellValues.IsWrong(column, value)) is >= 0 and var row)
        {
            var cell = Array.IndexOf(raster.Values, used[row]);
            var (cause, cure) = Diagnosis(used[row]);
            var count = raster.Values.Count(value => CellValues.IsWrong(column, value));
            var others = count > 1 ? $" {Phrases.Count(count, "cell")} cannot be used." : "";
            throw new InputException(raster.File, cell < 0 ? null : raster.Grid.NameOf(cell), cause + others, cure);
        }

        if (raster.Band.NoData is null or double.NaN && spec is { NoData: [], Classes: null })
        {
            WarnOfMarker(log);
        }
    }

    /// <summary>The cure for a value that may stand for no data.</summary>
    public string Declaring(double value)
    {
        var stored = Math.Clamp(value / spec.Scale, -1.7e308, 1.7e308);
        var number = Band.IsExtreme(stored) ? Invariant($"{stored:G2}") : Invariant($"{stored:G10}");
        return spec.With(column, $"\"noData\": {number}");
    }

    private (string Cause, string Cure) Diagnosis(double value)
    {
        var shown = Invariant($"{value:G7}");
        if (Math.Abs(value) > CellValues.Largest)
        {
            return (
                $"{shown} is what programs write for no data, and the file does not declare it so.",
                $"Declare it: {Declaring(value)}."
            );
        }

        var orNoData = $"If it stands for no data, declare it: {Declaring(value)}.";
        return column switch
        {
            _ when value < 0 => ($"{shown} is negative.", orNoData),
            "status" => ($"{shown} is not a status.", $"Give Marxan's 0 to 3. {orNoData}"),
            _ when CellValues.IsFlag(column) => (
                $"{shown} is neither yes nor no.",
                "Give 0 for no, and 1 or a count for yes."
            ),
            _ when CellValues.IsShare(column) => (
                $"{shown} is above 1, and {column} runs from 0 to 1.",
                CureForShares()
            ),
            _ => ($"{shown} is too large.", orNoData),
        };
    }

    private string CureForShares()
    {
        var (top, next) = Highest();
        if (next <= 1 && (Markers.Contains(top) || top > CellValues.Largest))
        {
            return $"If it stands for no data, declare it: {Declaring(top)}.";
        }

        var end =
            top == byte.MaxValue ? top : Math.Pow(10, Math.Ceiling(Math.Log10(Math.Min(top, CellValues.Largest))));
        var rescale = spec.With(column, Invariant($"\"scale\": {spec.Scale / end:G12}"));
        var cure = $"If its values run from 0 to {Phrases.Amount(end / spec.Scale)}, rescale them: {rescale}.";
        var areClasses = raster.Values.All(value => double.IsNaN(value) || double.IsInteger(value));
        var reclassify = spec.With(column, Invariant($"\"classes\": [{top}]"));
        return areClasses ? $"{cure} If they are classes of land cover, list those that count: {reclassify}." : cure;
    }

    private void WarnOfMarker(ReadLog log)
    {
        var (top, next) = Highest();
        if (Markers.Contains(top / spec.Scale) && next > 0 && top > 2 * next && column != "parcel")
        {
            log.Warn(
                $"{raster.File}: {Phrases.Amount(top / spec.Scale)} is far above all other values, "
                    + $"in {Phrases.Count(raster.Values.Count(value => value == top), "cell")}. "
                    + $"If it stands for no data, declare it: {Declaring(top)}."
            );
        }
    }

    private (double Top, double Next) Highest()
    {
        var (top, next) = (double.NegativeInfinity, double.NegativeInfinity);
        foreach (var value in raster.Values)
        {
            if (value > top)
            {
                (top, next) = (value, top);
            }
            else if (value < top && value > next)
            {
                next = value;
            }
        }

        return (top, next);
    }
}
