using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;
using Position = Foothold.Core.Landscapes.Position;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Where the rows of a table lie: in longitude and latitude if its coordinate system is known, else in metres on a plane.</summary>
/// <param name="Shapes">Null where a row has no coordinates, and an empty point where they were refused.</param>
internal sealed record Locations(Geometry?[] Shapes, Crs? Crs)
{
    /// <summary>The "crs" that says: ignore what the file declares, and measure on the plane.</summary>
    public const string Planar = "planar";

    /// <summary>Null if the table has neither shapes nor coordinates.</summary>
    public static Locations? Read(Records records, SourceFiles files, ReadLog log)
    {
        var (spec, file) = (records.Table.Spec, records.File);
        var declared = spec.Crs ?? (spec.Units is { } name && Units.IsDegrees(name) ? "EPSG:4326" : records.Table.Crs);
        var crs = declared is null || declared.Equals(Planar, StringComparison.OrdinalIgnoreCase) ? null : ParseCrs(records, declared, files);
        var axes = records.Table.HasShapes ? null : Axes(records, crs);
        if (axes is null && !records.Table.HasShapes)
        {
            return null;
        }

        var shapes = axes is var (x, y) ? Points(x, y, log) : Checked(records, log);
        var units = spec.Units ?? UnitsOf(records, axes);
        if (declared is null && (units is null ? axes is var (first, _) && IsLongitude(first) : Units.IsDegrees(units)))
        {
            crs = Crs.Wgs84;
        }

        var inDegrees = crs is { Method: null };
        if (units is not null && Units.IsDegrees(units) != inDegrees)
        {
            throw new InputException(file, null, $"The units, {Phrases.Safe(units)}, do not fit {crs?.Name ?? "a plane"}.", "Correct \"units\" or \"crs\".");
        }

        if (!inDegrees && units is null && (crs is not null || declared is null))
        {
            CheckNotDegrees(records, shapes, crs, log);
        }

        var scale = inDegrees ? 1 : units is null ? crs?.MetresPerUnit ?? 1 : Units.Metres(units)!.Value;
        var located = new Locations(crs is null ? Scaled(shapes, scale) : ToLonLat(records, shapes, crs, scale, log), crs);
        log.Understood.Add($"  {(axes is null ? "shapes" : "coordinates")}: {crs?.Name ?? "on a plane"}{(inDegrees ? "" : ", in " + (units ?? (scale == 1 ? "metres" : $"units of {Phrases.Amount(scale)} m")))}");
        if (axes is var (used, _) && used.Column == Columns.X)
        {
            located.CompareWithLonLat(records, log);
        }

        if (crs is { LacksShift: true })
        {
            log.Notes.Add($"{file}: {crs.Name} gives no shift to WGS 84. Distances are right, but maps may lie a few hundred metres off.");
        }

        return located;
    }

    public Position PositionOf(int row) => Shapes[row] switch
    {
        { } shape when Crs is not null => Earth.CentreOf(shape),
        var shape => (shape as Point ?? shape!.Centroid) is var centre ? new Position(centre.X, centre.Y) : default,
    };

    public double AreaOf(int row) => Crs is null ? Shapes[row]!.Area : Earth.AreaOf(Shapes[row]!);

    private static bool IsLongitude(Field field) => field.Column == Columns.Longitude || Columns.Longitude.Ranks.Any(rank => rank.Contains(field.Heading.Stem));

    private static Crs ParseCrs(Records records, string text, SourceFiles files)
    {
        try
        {
            // Only the scenario may name a file; what a layer declares is always the definition itself.
            return CrsText.Parse(records.Table.Spec.Crs?.EndsWith(".prj", StringComparison.OrdinalIgnoreCase) == true
                ? System.Text.Encoding.UTF8.GetString(TextEncodings.AsUtf8(files.Load(text, Limits.ScenarioBytes)).Span)
                : text);
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                records.File, null, error.Message,
                $"Set \"crs\" on the table to the path of a .prj file, or to \"{Planar}\" with its \"units\"; or export the layer as EPSG:4326.");
        }
    }

    /// <summary>A table with both pairs of columns is read from x and y, which are usually the finer, unless the scenario asks for degrees.</summary>
    private static (Field X, Field Y)? Axes(Records records, Crs? crs)
    {
        (Field, Field)? Pair(Column x, Column y) => records[x] is { } first && records[y] is { } second ? (first, second) : null;
        var named = records.Table.Spec.Columns;
        var (plane, degrees) = (Pair(Columns.X, Columns.Y), Pair(Columns.Longitude, Columns.Latitude));
        var wantsDegrees = named.GetValueOrDefault("x") is null && (named.GetValueOrDefault("lon") is not null || crs is { Method: null });
        return wantsDegrees ? degrees ?? plane : plane ?? degrees;
    }

    private static string? UnitsOf(Records records, (Field X, Field Y)? axes)
    {
        if (axes is not var (x, y) || IsLongitude(x) || (x.Heading.Unit ?? y.Heading.Unit) is not { } unit)
        {
            return null;
        }

        return (Units.IsDegrees(unit) || Units.Metres(unit) is not null) && (y.Heading.Unit ?? unit) == unit ? unit : throw new InputException(
            records.File, null, $"The headings {Phrases.Quote(x.Heading.Text)} and {Phrases.Quote(y.Heading.Text)} name no single known unit.",
            $"State one of {Units.Lengths}: {records.Table.Spec.With("\"units\": \"m\"")}.");
    }

    private static Geometry?[] Points(Field x, Field y, ReadLog log) => [.. x.Numbers(log).Zip(
        y.Numbers(log), (east, north) => double.IsNaN(east + north) ? null : double.IsInfinity(east + north) ? Point.Empty : new Point(east, north))];

    private static Geometry?[] Checked(Records records, ReadLog log) => [.. records.Shapes.Select((shape, i) =>
    {
        if (shape is null or { IsEmpty: true })
        {
            return null;
        }

        var usable = shape is IPolygonal or Point or MultiPoint;
        if (usable && Array.TrueForAll(shape.Coordinates, corner => Math.Abs(corner.X) + Math.Abs(corner.Y) <= 2e9))
        {
            return shape is MultiPoint ? shape.Centroid : shape;
        }

        log.Refuse(records.File, $"row {records.Rows[i]}", usable ? "The shape has impossible coordinates." : $"The shape is a {shape.GeometryType}.", "Use sound points or polygons.");
        return Point.Empty;
    })];

    private static void CheckNotDegrees(Records records, Geometry?[] shapes, Crs? crs, ReadLog log)
    {
        var corners = shapes.Where(shape => shape is { IsEmpty: false }).Select(shape => shape!.Coordinate).ToList();
        if (corners.Count == 0 || !(corners.TrueForAll(c => Math.Abs(c.X) <= 360 && Math.Abs(c.Y) <= 90) || corners.TrueForAll(c => Math.Abs(c.X) <= 90 && Math.Abs(c.Y) <= 180)))
        {
            return;
        }

        var cure = $"If they are longitude and latitude, say so: {records.Table.Spec.With("\"crs\": \"EPSG:4326\"")}. If not, give their \"units\", such as \"m\" or \"km\".";
        if (corners.TrueForAll(c => double.IsInteger(c.X) && double.IsInteger(c.Y)))
        {
            log.Notes.Add($"{records.File}: the coordinates are small whole numbers, and were not read as degrees. {cure}");
            return;
        }

        throw new InputException(
            records.File, null, $"The coordinates look like degrees, and {(crs is null ? "nothing says what they are" : $"{crs.Name} is not in degrees")}.", cure);
    }

    private static Geometry?[] Scaled(Geometry?[] shapes, double scale) =>
        scale == 1 ? shapes : Array.ConvertAll(shapes, shape => shape?.Moved((x, y) => (x * scale, y * scale)));

    private static Geometry?[] ToLonLat(Records records, Geometry?[] shapes, Crs crs, double scale, ReadLog log)
    {
        Unprojection unprojection;
        try
        {
            unprojection = new Unprojection(crs);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or ArithmeticException or System.Reflection.TargetInvocationException)
        {
            throw new InputException(records.File, null, $"The parameters of {crs.Name} make no projection that can be used.", "Check the definition, or export the layer as EPSG:4326.");
        }

        return [.. shapes.Select((shape, i) =>
        {
            var moved = shape?.Moved((x, y) => unprojection.ToLonLat(x * scale, y * scale));
            if (moved is null || Array.TrueForAll(moved.Coordinates, corner => double.IsFinite(corner.X + corner.Y)))
            {
                return moved;
            }

            log.Refuse(
                records.File, $"row {records.Rows[i]}", FormattableString.Invariant($"({shape!.Coordinate.X}, {shape.Coordinate.Y}) is not a place on Earth in {crs.Name}."),
                "Set the table's true \"crs\", and check that x is the longitude or easting.");
            return Point.Empty;
        })];
    }

    /// <summary>Longitude and latitude beside x and y show whether those were given the right units.</summary>
    private void CompareWithLonLat(Records records, ReadLog log)
    {
        // Beyond the error of degrees that are rounded to two places.
        const double FarEnough = 3000;
        var unheard = new ReadLog();
        if (records[Columns.Longitude] is not { } lon || records[Columns.Latitude] is not { } lat || unheard.Attempt(() => Points(lon, lat, unheard)) is not { } degrees)
        {
            return;
        }

        var rows = Enumerable.Range(0, Shapes.Length).Where(i => Shapes[i] is { IsEmpty: false } && degrees[i] is Point { IsEmpty: false, Y: >= -90 and <= 90 }).ToList();
        var ratios = rows.Zip(rows.Skip(rows.Count / 2), (a, b) => (Ours: PositionOf(a).DistanceTo(PositionOf(b)), True: Earth.CentreOf(degrees[a]!).DistanceTo(Earth.CentreOf(degrees[b]!))))
            .Where(pair => pair.True > FarEnough).Select(pair => pair.True / pair.Ours).Order().ToList();
        if (ratios.Count > 0 && ratios[ratios.Count / 2] is < 0.8 or > 1.25)
        {
            log.Refuse(
                records.File, null, $"By {Phrases.Safe(lon.Heading.Text)} and {Phrases.Safe(lat.Heading.Text)}, distances are {ratios[ratios.Count / 2]:#,0.0##} times those by x and y.",
                $"Give x and y their true \"crs\" or units, as in {records.Table.Spec.With("\"units\": \"km\"")}, or ignore the degrees with \"columns\": {{\"lon\": null}}.");
        }
    }
}
