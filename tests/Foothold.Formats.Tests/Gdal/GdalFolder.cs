using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Tests.Gis;
using Foothold.Formats.Tests.Scenarios;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Foothold.Formats.Tests.Gdal;

/// <summary>A folder in which GDAL's own tools run. The test is skipped where they are not installed.</summary>
internal sealed class GdalFolder : IDisposable
{
    private static readonly JsonSerializerOptions Json = new()
    {
        Converters = { new GeoJsonConverterFactory(GeometryFactory.Floating) },
    };

    private static readonly bool IsInstalled = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? "gdalinfo.exe" : "gdalinfo")));

    private readonly TempFolder folder;

    public GdalFolder()
    {
        Assert.SkipUnless(IsInstalled, "GDAL's tools are not on the PATH; Debian has them in gdal-bin.");
        folder = new TempFolder();
    }

    public void Write(string name, string text) => folder.Write(name, text);

    public void Write(string name, double[] values) =>
        File.WriteAllBytes(folder.PathTo(name), MemoryMarshal.AsBytes(values.AsSpan()));

    public byte[] Bytes(string name) => File.ReadAllBytes(folder.PathTo(name));

    public double[] Doubles(string name) => MemoryMarshal.Cast<byte, double>(Bytes(name)).ToArray();

    /// <summary>Runs a tool, and gives what it printed. A failed test lists the commands.</summary>
    /// <param name="command">Split at spaces, though not within the values that are put into it.</param>
    /// <param name="mayFail">Then a failure gives whatever it printed.</param>
    public string Run(FormattableString command, string input = "", bool mayFail = false)
    {
        var words = command.Format.Split(' ').SelectMany(word => Words(word, command.GetArguments())).ToList();
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join(' ', words));
        var start = new ProcessStartInfo(words[0], words.Skip(1))
        {
            WorkingDirectory = folder.Path,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PROJ_NETWORK"] = "OFF", ["OSR_USE_NON_DEPRECATED"] = "NO" },
        };
        using var process = Process.Start(start)!;
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        var complaints = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(
            process.ExitCode == 0 || mayFail,
            $"{words[0]} ended with {process.ExitCode}: {complaints.GetAwaiter().GetResult()}"
        );
        return output;
    }

    public (double X, double Y) Transform(string from, string to, double x, double y)
    {
        var words = Run($"gdaltransform -output_xy -s_srs {from} -t_srs {to}", FormattableString.Invariant($"{x} {y}"))
            .Split(' ');
        return (
            double.Parse(words[0], CultureInfo.InvariantCulture),
            double.Parse(words[1], CultureInfo.InvariantCulture)
        );
    }

    /// <summary>A raster's outline in longitude and latitude, from its top left corner.</summary>
    public Geometry OutlineOf(string raster) =>
        JsonElement.Parse(Run($"gdalinfo -json {raster}")).GetProperty("wgs84Extent").Deserialize<Geometry>(Json)!;

    public FeatureCollection FeaturesOf(string file, string system, params string[] layer) =>
        JsonSerializer.Deserialize<FeatureCollection>(
            Run($"ogr2ogr -f GeoJSON -dim XY -lco COORDINATE_PRECISION=10 -t_srs {system} /vsistdout/ {file} {layer}"),
            Json
        )!;

    public Raster Raster(string name)
    {
        var files = new SourceFiles(new FolderFiles(folder.Path));
        return RasterFile.Read(files.Load(name), extension => files.TryLoadBeside(name, extension), null);
    }

    /// <summary>The folder's files with a scenario that has these patches.</summary>
    public Scenario Read(string patches) =>
        new Project().WithFilesIn(folder.Path).Set($"{{'patches': {patches}, 'parcels': null, 'occupied': []}}").Read();

    /// <summary>Writes the maps of a plan that buys some parcels.</summary>
    public void WritePlan(Scenario scenario, string[] parcels)
    {
        foreach (var (name, content) in scenario.MapsOfPlan(parcels))
        {
            File.WriteAllBytes(folder.PathTo(name), content);
        }
    }

    public void Dispose() => folder.Dispose();

    // A value that is a list of words stands for all of them.
    private static IEnumerable<string> Words(string word, object?[] values) =>
        word is ['{', .. var place, '}'] && int.TryParse(place, out var at) && values[at] is IEnumerable<string> list
            ? list
            : [string.Format(CultureInfo.InvariantCulture, word, values)];
}
