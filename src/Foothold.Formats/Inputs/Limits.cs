namespace Foothold.Formats.Inputs;

/// <summary>The largest input that is read. They keep reading, and refusing, within 1 GB of memory.</summary>
internal static class Limits
{
    public const int Megabyte = 1 << 20;

    /// <summary>For any file, both as it is stored and unpacked.</summary>
    public const int FileBytes = 200 * Megabyte;
    public const int ScenarioBytes = 4 * Megabyte;

    /// <summary>For one shape with its attributes.</summary>
    public const int FeatureBytes = 16 * Megabyte;
    public const int RowCharacters = 1_000_000;
    public const int Columns = 20_000;
    public const int LayerFields = 2_000;
    public const int CellCharacters = 1_000;

    /// <summary>For patches, parcels and the tables joined to them.</summary>
    public const int Rows = 200_000;
    public const int WorksheetCells = 50_000_000;

    /// <summary>In one band. With <see cref="Rows"/> or more of them in use, a raster must be aggregated.</summary>
    public const int RasterCells = 25_000_000;

    /// <summary>All bands together, unpacked. Where they are interleaved, reading one unpacks them all.</summary>
    public const long RasterBytes = 4000L * Megabyte;

    /// <summary>Cells visited in all, in the search for least-cost paths.</summary>
    public const long PathCells = 1_000_000_000;

    public const int Vertices = 3_000_000;
    public const int Links = 5_000_000;

    /// <summary>
    /// Pairs of patches that a distance model brings within reach of each other. A run may list them all.
    /// </summary>
    public const int NearPairs = 200_000_000;
    public const int CascadeRows = 15_000_000;
    public const int Species = 50;

    /// <summary>Years in which money arrives.</summary>
    public const int Dates = 30;

    /// <summary>Patches, times species, times the copies that dates and losses make of each.</summary>
    public const int SolverPatches = 2_000_000;

    /// <summary>Patches times outlooks times the years in which habitat changes, for one species.</summary>
    public const int HabitatValues = 20_000_000;

    public const int HabitatRows = 2_000_000;
    public const int SurveyRows = 5_000_000;
    public const int SurveyYears = 200;
    public const int Samples = 10_000;
    public const int Years = 1_000;
    public const int SampleYears = 1_000_000;

    public static InputException Exceeded(string file, string what, string cure) =>
        new(file, null, $"The file is past the limit of {what}.", cure);

    public static void CheckFeature(SourceFile file, long bytes)
    {
        if (bytes > FeatureBytes)
        {
            throw Exceeded(file.Name, $"{FeatureBytes / Megabyte} MB for one shape", "Simplify the shapes in a GIS.");
        }
    }
}
