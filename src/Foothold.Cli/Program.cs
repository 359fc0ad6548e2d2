using System.CommandLine;
using System.Reflection;
using Foothold;

var root = new RootCommand("Chooses the parcels to buy so that a species spreads as far as possible.");
foreach (var type in typeof(Program).Assembly.GetTypes().Where(t => t.Name.EndsWith("Command", StringComparison.Ordinal)))
{
    if (type.GetMethod("Create", BindingFlags.Public | BindingFlags.Static)?.Invoke(null, null) is Command command)
    {
        root.Add(command);
    }
}

var parsed = root.Parse(args);
if (parsed.Errors.Count > 0)
{
    foreach (var error in parsed.Errors)
    {
        Console.Error.WriteLine($"error: {error.Message}");
    }

    return 2;
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
}
catch (InputException bad)
{
    foreach (var problem in bad.Problems)
    {
        Console.Error.WriteLine($"error: {problem}");
    }

    return 2;
}
