using System.CommandLine;
using Foothold;
using Foothold.Cli.Commands;
using Foothold.Formats.Inputs;

const int BadInput = 2;
const int OtherError = 1;

var root = new RootCommand(
    "Choose the parcels to buy so that a species spreads as far as possible.\n"
        + "Example: foothold init --example demo && foothold plan demo/scenario.json --out demo/results"
)
{
    OpenCommand.Create(),
    PlanCommand.Create(),
    CheckCommand.Create(),
    InitCommand.Create(),
    FitCommand.Create(),
    EvaluateCommand.Create(),
    SweepCommand.Create(),
    SampleCommand.Create(),
    ExportMipCommand.Create(),
    SmpsCommand.Create(),
    ServeCommand.Create(),
    SubmitCommand.Create(),
};

if (args is [])
{
    root.Parse("--help").Invoke(new InvocationConfiguration { Output = Console.Error });
    return BadInput;
}

// A path may begin with @, which would otherwise name a file of further arguments.
var parsed = root.Parse(
    args is ["help", .. var topic] ? [.. topic, "--help"] : args,
    new ParserConfiguration { ResponseFileTokenReplacer = null }
);
if (parsed.Errors.Count > 0)
{
    var command = parsed.CommandResult.Command;
    if (command == root && !args[0].StartsWith('-'))
    {
        var suggestion = Phrases.Suggestion(args[0], root.Subcommands.Select(known => known.Name));
        Complain([$"There is no command {Phrases.Quote(args[0])}.{suggestion}"]);
    }
    else
    {
        Complain(parsed.Errors.Select(error => error.Message));
    }

    Console.Error.WriteLine($"See foothold{(command == root ? "" : " " + command.Name)} --help.");
    return BadInput;
}

try
{
    // Commands wind themselves up on Ctrl-C.
    return await parsed.InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
    );
}
catch (InputException bad)
{
    Complain(bad.Problems.Select(problem => problem.ToString()));
    return BadInput;
}
catch (Exception error)
    when (error is NoAnswerException or InvalidDataException or IOException or UnauthorizedAccessException)
{
    Complain([error.Message]);
    return OtherError;
}
catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
{
    Complain(["Foothold ran out of memory. Give fewer samples, species, dates or patches, or use a larger machine."]);
    return OtherError;
}
catch (Exception bug)
{
    Complain([$"Foothold failed unexpectedly. Please report this:\n{bug}"]);
    return OtherError;
}

static void Complain(IEnumerable<string> messages)
{
    foreach (var message in messages)
    {
        Console.Error.WriteLine($"error: {message}");
    }
}
