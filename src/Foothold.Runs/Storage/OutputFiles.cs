namespace Foothold.Runs.Storage;

/// <summary>The names of the files that a run can publish.</summary>
internal static class OutputFiles
{
    /// <summary>Written last, so that whoever sees it can count on the others.</summary>
    public const string Result = "result.json";

    private static readonly string[] All =
    [
        Result,
        "plan.csv",
        "iterations.csv",
        "report.html",
        "fit.json",
        "plan.geojson",
        "plan.gpkg",
        "plan.tif",
        "near-misses.csv",
        "occupancy.csv",
        "sweep.csv",
        "sweep-parcels.csv",
        "replicate-parcels.csv",
    ];

    // What SQLite and GDAL keep beside a file, and would lay over the next of its name.
    private static readonly string[] SidecarEndings = ["-wal", "-shm", "-journal", ".ovr", ".aux.xml", ".msk"];

    public static IEnumerable<string> WithSidecars(string name) =>
        SidecarEndings.Select(ending => name + ending).Prepend(name);

    public static IEnumerable<string> In(string folder) => All.Select(name => Path.Combine(folder, name));

    /// <summary>What an earlier run may have left that would pass for this one's.</summary>
    public static IEnumerable<string> OtherThan(IEnumerable<string> written) => All.Except(written);
}
