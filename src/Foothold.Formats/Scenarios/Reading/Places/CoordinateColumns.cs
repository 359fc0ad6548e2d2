using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>Reads a table's places from its columns: x and y, longitude and latitude, or a grid reference.</summary>
/// <param name="Y">The same as <paramref name="X"/> for grid references.</param>
internal sealed record CoordinateColumns(Records Records, Field X, Field Y)
{
    public bool AreDegrees =>
        X.Column == Columns.Longitude || Columns.Longitude.Ranks.Any(rank => rank.Contains(X.Heading.Stem));

    public bool AreGridReferences => X.Column == Columns.GridReference;

    /// <summary>
    /// A table with both pairs of columns is read from x and y, which are usually the finer, unless the scenario asks
    /// for degrees. Null if it has no places.
    /// </summary>
    public static CoordinateColumns? Of(Records records, Crs? crs)
    {
        CoordinateColumns? Pair(Column x, Column y) =>
            records[x] is { } first && records[y] is { } second ? new(records, first, second) : null;

        var named = records.Table.Spec.Columns;
        var plane = Pair(Columns.X, Columns.Y);
        var degrees = Pair(Columns.Longitude, Columns.Latitude);
        var wantsDegrees =
            named.GetValueOrDefault("x") is null
            && (named.GetValueOrDefault("lon") is not null || crs is { IsDegrees: true });
        return (wantsDegrees ? degrees ?? plane : plane ?? degrees)
            ?? Pair(Columns.GridReference, Columns.GridReference);
    }

    /// <summary>The unit that the headings name, if they do.</summary>
    public string? Unit()
    {
        if (AreDegrees || AreGridReferences || (X.Heading.Unit ?? Y.Heading.Unit) is not { } unit)
        {
            return null;
        }

        return (Units.IsDegrees(unit) || Units.Metres(unit) is not null) && (Y.Heading.Unit ?? unit) == unit
            ? unit
            : throw new InputException(
                Records.File,
                null,
                $"The headings {Phrases.Quote(X.Heading.Text)} and "
                    + $"{Phrases.Quote(Y.Heading.Text)} name no single known unit.",
                $"State one of {Units.Lengths}: {Records.Table.Spec.With("\"units\": \"m\"")}."
            );
    }

    /// <summary>See <see cref="RowPlaces.Shapes"/> for null and empty ones.</summary>
    public Geometry?[] Points(bool inDegrees, ReadLog log)
    {
        if (AreGridReferences)
        {
            return [.. X.Cells.Select((cell, row) => NumberText.IsMissing(cell.Text) ? null : Reference(row, log))];
        }

        var east = inDegrees ? Degrees(X, Records[Columns.EastOrWest], "EW", log) : X.Numbers(log);
        var north = inDegrees ? Degrees(Y, Records[Columns.NorthOrSouth], "NS", log) : Y.Numbers(log);
        return [.. east.Zip(north, PointAt)];
    }

    private static Point? PointAt(double east, double north) =>
        (east + north) switch
        {
            double.NaN => null,
            double.PositiveInfinity or double.NegativeInfinity => Point.Empty,
            _ => new Point(east, north),
        };

    /// <param name="hemispheres">A column that holds one of the <paramref name="letters"/> in each row.</param>
    private static double[] Degrees(Field field, Field? hemispheres, string letters, ReadLog log)
    {
        double?[] written =
        [
            .. field.Cells.Select(cell =>
                NumberText.Of(cell.Text).IsNumber && !cell.Text.Contains(' ')
                    ? null
                    : DegreeText.Parse(cell.Text, letters)
            ),
        ];
        Cell[] plain = [.. field.Cells.Zip(written, (cell, angle) => angle is null ? cell : cell with { Text = "" })];
        double[] degrees =
        [
            .. (field with { Cells = plain }).Numbers(log).Zip(written, (number, angle) => angle ?? number),
        ];
        var isNegative = DegreeText.NamesHemisphere(field.Heading.Text, letters);
        if (
            isNegative
            && degrees.Any(angle => angle < 0)
            && degrees.Any(angle => angle is > 0 and < double.PositiveInfinity)
        )
        {
            log.Refuse(
                field.File,
                $"column {Phrases.Safe(field.Heading.Text)}",
                "The heading names a hemisphere, and the values have both signs.",
                "Make west and south negative, and take the hemisphere out of the heading."
            );
        }
        else if (isNegative)
        {
            log.Understood.Add($"  {Phrases.Safe(field.Heading.Text)}: taken as negative");
        }

        bool IsNegative(int row) =>
            isNegative
            || (hemispheres?.Cells[row].Text is [var first, ..] && char.ToUpperInvariant(first) == letters[1]);
        return [.. degrees.Select((angle, row) => IsNegative(row) ? -Math.Abs(angle) : angle)];
    }

    private Point Reference(int row, ReadLog log)
    {
        if (BritishGrid.Parse(X.Cells[row].Text) is var (x, y))
        {
            return new Point(x, y);
        }

        X.Refuse(
            log,
            row,
            "is not a reference of the British grid",
            "Write it like SJ 4510 1230, or give coordinates with their \"crs\"."
        );
        return Point.Empty;
    }
}
