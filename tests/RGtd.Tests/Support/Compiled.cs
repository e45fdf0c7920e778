using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RGtd.Generators;

namespace RGtd.Tests;

/// <summary>A user's program, put through the generator and the compiler with every warning on.</summary>
internal sealed class Compiled
{
    private const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        """;

    private static readonly CSharpParseOptions Syntax = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => IsReferenced(Path.GetFileName(path)))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Compilation _output;

    public Compiled(string source, Compiled? before = null)
        : this([source], before)
    {
    }

    public Compiled(IEnumerable<string> sources, Compiled? before = null)
    {
        GeneratorDriver driver = before?.Driver ?? CSharpGeneratorDriver.Create(
            [new GtdGenerator().AsSourceGenerator()],
            parseOptions: Syntax,
            driverOptions: new(default, trackIncrementalGeneratorSteps: true));
        Driver = driver.RunGeneratorsAndUpdateCompilation(Create(sources), out _output, out var findings);
        Findings = [.. findings];
    }

    public Diagnostic[] Findings { get; }

    public GeneratorRunResult Result => Driver.GetRunResult().Results[0];

    private GeneratorDriver Driver { get; }

    /// <summary>Asserts that there is not a single warning, and gives the assembly.</summary>
    public byte[] Emit() => Emit(_output, Findings);

    /// <summary>Runs the program in this process, and gives its exit code.</summary>
    public int Run()
    {
        var assembly = new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(Emit()));
        return (int)assembly.EntryPoint!.Invoke(null, [Array.Empty<string>()])!;
    }

    private static bool IsReferenced(string library) =>
        library.StartsWith("System.", StringComparison.Ordinal)
        || library is "RGtd.dll" or "RGtd.Analysis.dll" or "RGtd.Data.dll" or "RGtd.Simulation.dll";

    private static CSharpCompilation Create(IEnumerable<string> sources)
    {
        IEnumerable<SyntaxTree> trees = sources
            .Select((source, index) => CSharpSyntaxTree.ParseText(source, Syntax, $"User{index}.cs"))
            .Prepend(CSharpSyntaxTree.ParseText(Usings, Syntax));
        var options = new CSharpCompilationOptions(
            OutputKind.ConsoleApplication,
            nullableContextOptions: NullableContextOptions.Enable,
            optimizationLevel: OptimizationLevel.Release,
            warningLevel: 9999);
        return CSharpCompilation.Create("UserProgram", trees, References, options);
    }

    private static byte[] Emit(Compilation compilation, Diagnostic[] findings)
    {
        using var image = new MemoryStream();
        Diagnostic[] complaints =
        [
            .. findings.Concat(compilation.Emit(image).Diagnostics)
                .Where(finding => finding.Severity >= DiagnosticSeverity.Warning && !finding.IsSuppressed),
        ];
        Assert.IsEmpty(complaints, string.Join('\n', complaints.Take(5)));
        return image.ToArray();
    }
}
