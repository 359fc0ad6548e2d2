namespace Foothold.Browser.Tests;

/// <summary>Reports written by the real command line.</summary>
public sealed class Reports : IDisposable
{
    /// <summary>The parcels of <see cref="Row"/>, from west to east, after the conserved one.</summary>
    internal static readonly string[] AwkwardIds =
    [
        "</script><script>throw 1</script>",
        "\"a,b\"",
        "=1+1",
        "<img src=x onerror=alert(1)>",
    ];

    private readonly TempFolder folder = new();
    private Task<Uri>? example;
    private Task<Uri>? row;

    internal Task<Uri> Example =>
        example ??= RunAsync(
            "plan",
            Repository.PathTo("examples/woodpecker/scenario.json"),
            "--method",
            "greedy",
            "--validation-samples",
            "100"
        );

    /// <summary>
    /// Five patches in a row, of which each is sure to colonise the next. The budget buys all but the last.
    /// </summary>
    internal Task<Uri> Row => row ??= RunAsync("plan", RowScenario(), "--validation-samples", "20");

    public void Dispose() => folder.Dispose();

    internal string RowScenario()
    {
        string[] ids =
        [
            "home",
            .. AwkwardIds.Select(id => $"\"{id.Replace("\"", "\"\"", StringComparison.Ordinal)}\""),
        ];
        folder.Write(
            "patches.csv",
            "id,x,y,parcel,occupied\n"
                + string.Concat(ids.Select((id, i) => $"t{i},{i * 1000},0,{id},{(i == 0 ? 1 : 0)}\n"))
        );
        folder.Write(
            "parcels.csv",
            "id,cost,status\n"
                + string.Concat(ids.Select((id, i) => $"{id},{i * 10},{(i == 0 ? "conserved" : "available")}\n"))
        );
        folder.Write("links.csv", "from,to,probability\nt0,t1,1\nt1,t2,1\nt2,t3,1\nt3,t4,1\n");
        return folder.Write(
            "scenario.json",
            """
            { "name": "<b>row</b>", "patches": "patches.csv", "parcels": "parcels.csv", "horizon": 4, "budget": 60, "samples": 2,
              "model": { "type": "links", "links": "links.csv", "extinction": 0 } }
            """
        );
    }

    internal async Task<Uri> RunAsync(params string[] arguments)
    {
        var output = folder.PathTo(Path.GetRandomFileName());
        using var run = new ChildProcess("dotnet", [ServeProcess.Program, .. arguments, "--out", output]);
        Assert.True(await run.ExitAsync() == 0, run.Output);
        return new Uri(Path.Combine(output, "report.html"));
    }
}
