using System.Globalization;
using System.Reflection;
using Azure.Core;
using Foothold.Service;
using Foothold.Service.Diagnostics;
using Foothold.Service.Orchestration;
using Foothold.Service.Storage;

namespace Foothold.Functions.Tests;

public sealed class DeploymentTests(PublishedApp app)
{
    private static readonly Lazy<Task<JsonNode>> Template = new(async () =>
    {
        using var folder = new TempFolder();
        await BicepAsync("build", "--outfile", folder.PathTo("main.json"));
        return JsonNode.Parse(File.ReadAllText(folder.PathTo("main.json")))!;
    });

    [Fact]
    public async Task Bicep_BuildsAndLintsWithNoWarning_AndTakesTheParametersThatAzdGives()
    {
        await BicepAsync("lint");

        var given = JsonNode.Parse(File.ReadAllText(Repository.PathTo("infra/main.parameters.json")))![
            "parameters"
        ]!.AsObject();
        Assert.Equal(
            (await Template.Value)["parameters"]!.AsObject().Select(p => p.Key).Order(),
            given.Select(p => p.Key).Order()
        );
    }

    [Fact]
    public async Task AppSettings_AreTheOnesThatTheCodeReads()
    {
        var settings = (await ResourceAsync("Microsoft.Web/sites"))["siteConfig"]!["appSettings"]!
            .AsArray()
            .Select(setting => setting!.Text("name"))
            .ToList();
        var read = new HashSet<string> { Tracing.InsightsSetting };
        string? Setting(string name)
        {
            read.Add(name);
            return !settings.Contains(name) ? null
                : name.EndsWith("Uri", StringComparison.Ordinal) ? "https://storage.invalid/"
                : "512";
        }

        ServiceSettings.Read(Setting);
        var credential = DelegatedTokenCredential.Create((_, _) => throw new NotSupportedException());
        var account = StorageAccount.Read(Setting, clientId =>
            clientId == "512" ? credential : throw new InvalidOperationException("No client id.")
        );
        read.UnionWith(
            app.Triggers.Values.Select(trigger => trigger.Text("schedule"))
                .Where(cron => cron.StartsWith('%'))
                .Select(cron => cron.Trim('%'))
        );

        // A connection string would win over the identity, so that one setting must be absent.
        Assert.Same(credential, account.Credential);
        string[] readByTheHost = ["AzureWebJobsStorage__credential", "APPLICATIONINSIGHTS_AUTHENTICATION_STRING"];
        string[] leftUnset = [StorageAccount.Setting, "FOOTHOLD_STEP_SECONDS"];
        Assert.Equal(read.Except(leftUnset).Concat(readByTheHost).Order(), settings.Order());
    }

    [Fact]
    public async Task Storage_IsClosedToKeysAndThePublic()
    {
        var storage = await ResourceAsync("Microsoft.Storage/storageAccounts");

        Assert.Equal((false, false), ((bool)storage["allowSharedKeyAccess"]!, (bool)storage["allowBlobPublicAccess"]!));
    }

    [Fact]
    public void EveryHttpTrigger_NeedsAFunctionKey_ExceptThePage() =>
        Assert.Equal(
            ["Api Function api/{*path}", "Page Anonymous {root:maxlength(0)?}"],
            app.Triggers.Where(t => t.Value.Text("type") == "httpTrigger")
                .Select(t => $"{t.Key} {t.Value.Text("authLevel")} {t.Value.Text("route")}")
                .Order()
        );

    [Fact]
    public void HostJson_AgreesWithTheCode()
    {
        var timeout = TimeSpan.Parse(app.HostJson.Text("functionTimeout"), CultureInfo.InvariantCulture);

        Assert.InRange(timeout.TotalSeconds, Limits.StepSeconds + 600, TimeSpan.FromMinutes(45).TotalSeconds);
        Assert.Equal(RunOrchestrator.Version, app.HostJson["extensions"]!["durableTask"]!.Text("defaultVersion"));
        Assert.Equal("", (string?)app.HostJson["extensions"]!["http"]!["routePrefix"]);
    }

    [Fact]
    public void HostJson_TakesOneStepForEachCore_WhereTheScalerReadsIt()
    {
        static int StepsIn(JsonNode host) =>
            (int)host["extensions"]!["durableTask"]!["maxConcurrentActivityFunctions"]!;

        Assert.Equal(1, StepsIn(JsonNode.Parse(File.ReadAllText(Repository.PathTo("host.json")))!));
        Assert.Equal(2, StepsIn(app.HostJson));
    }

    [Fact]
    public void Project_HasTheSecretsIdThatAzdWouldWrite() =>
        Assert.Matches(
            "<UserSecretsId>[0-9a-f-]{36}<",
            File.ReadAllText(Repository.PathTo("src/Foothold.Functions/Foothold.Functions.csproj"))
        );

    [Theory]
    [InlineData(2, 0, 3)]
    [InlineData(99, 1, 10)]
    public async Task DeployScript_ProvisionsOnce_AndDeploysUntilTheRoleHasArrived(int refusals, int exit, int tries)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs bash.");
        using var folder = new TempFolder();
        var calls = folder.PathTo("calls");
        var azd = folder.Write(
            "azd",
            $"""
            #!/bin/sh
            [ "$1" = env ] && echo 4096 && exit
            echo "$* $FOOTHOLD_INSTANCE_MB" >>"{calls}"
            [ "$1" = provision ] || [ "$(grep -c deploy "{calls}")" -gt {refusals} ]
            """
        );
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(azd, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        using var deploy = new ChildProcess(
            Repository.PathTo("scripts/deploy"),
            ["--no-prompt"],
            new Dictionary<string, string?>
            {
                ["PATH"] = $"{folder.Path}:{Environment.GetEnvironmentVariable("PATH")}",
                ["FOOTHOLD_DEPLOY_PAUSE"] = "0",
                ["FOOTHOLD_INSTANCE_MB"] = null,
            }
        );

        Assert.Equal(exit, await deploy.ExitAsync());
        Assert.Equal(
            ["provision --no-prompt ", .. Enumerable.Repeat("deploy --no-prompt 4096", tries)],
            File.ReadAllLines(calls)
        );
    }

    /// <summary>A misspelt property is only a warning to Bicep, so any output at all is a failure.</summary>
    private static async Task BicepAsync(string command, params string[] more)
    {
        var folder = typeof(DeploymentTests)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(a => a.Key == "BicepFolder")
            .Value!;
        using var bicep = new ChildProcess(
            Path.Combine(folder, "bicep"),
            [command, Repository.PathTo("infra/main.bicep"), "--no-restore", .. more],
            new Dictionary<string, string?> { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1" }
        );
        Assert.True(await bicep.ExitAsync() == 0 && bicep.Output.Length == 0, bicep.Output);
    }

    /// <summary>The properties of the one resource of a type, in whichever module.</summary>
    private static async Task<JsonNode> ResourceAsync(string type) =>
        Resources(await Template.Value)
            .SelectMany(module => Resources(module!["properties"]?["template"]))
            .Single(resource => resource!.Text("type") == type && resource!["existing"] is null)!["properties"]!;

    /// <summary>Bicep writes a list or a map, by the features that a file uses.</summary>
    private static IEnumerable<JsonNode?> Resources(JsonNode? template) =>
        template?["resources"] is JsonObject named
            ? named.Select(resource => resource.Value)
            : template?["resources"]?.AsArray() ?? [];
}
