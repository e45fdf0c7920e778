using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RGtd.Generators;

namespace RGtd.Cli;

/// <summary>
/// Compiles rules with the source generator, against the running .NET itself. Only this class loads the compiler.
/// </summary>
internal static class RuleCompiler
{
    private const int MostErrors = 10;
    private const string Usings =
        "global using System; global using System.Collections.Generic; global using System.Linq; global using RGtd; "
        + "global using RGtd.Rules; global using System.Runtime.CompilerServices;";

    private static readonly string[] Framework =
    [
        "System.Private.CoreLib", "System.Runtime", "System.Console", "System.Collections",
        "System.Collections.Immutable", "System.Linq", "System.Memory", "System.Numerics.Vectors",
    ];

    private static readonly CSharpCompilationOptions Options =
        new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release);

    public static byte[] Compile(IEnumerable<RuleSource> sources)
    {
        MetadataReference[] references = References();
        WarmUpEmitter(references);

        IEnumerable<SyntaxTree> trees = sources
            .Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.Path))
            .Append(CSharpSyntaxTree.ParseText(Usings));
        CSharpGeneratorDriver.Create(new GtdGenerator()).RunGeneratorsAndUpdateCompilation(
            Create(trees, references), out Compilation complete, out ImmutableArray<Diagnostic> ofRules);

        using var image = new MemoryStream();
        ImmutableArray<Diagnostic> ofCompiler = complete.Emit(image).Diagnostics;
        string[] errors =
        [
            .. ofCompiler.Concat(ofRules).Where(finding => finding.Severity == DiagnosticSeverity.Error)
                .Take(MostErrors)
                .Select(finding => CSharpDiagnosticFormatter.Instance.Format(finding, CultureInfo.InvariantCulture)),
        ];
        return errors.Length == 0
            ? image.ToArray()
            : throw new InvalidDataException($"the C# files do not compile.\n{string.Join('\n', errors)}");
    }

    private static CSharpCompilation Create(IEnumerable<SyntaxTree> trees, MetadataReference[] references) =>
        CSharpCompilation.Create("UserRules", trees, references, Options);

    private static MetadataReference[] References()
    {
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        IEnumerable<string> paths =
            Framework.Select(name => Path.Combine(runtime, $"{name}.dll")).Append(typeof(Algorithm).Assembly.Location);
        return [.. paths.Select(path => MetadataReference.CreateFromFile(path))];
    }

    /// <summary>Most time goes to compiling the compiler, so another core does its last phases meanwhile.</summary>
    private static void WarmUpEmitter(MetadataReference[] references)
    {
        const string Source = "static class W { static readonly System.Func<int, int[]> F = "
            + "static i => i switch { 0 => null, _ => new[] { i } }; static void M<T>(ref T x, in nint n) "
            + "where T : struct { for (nint i = 0; i < n; i++) { ref T y = ref x; y = default; } } }";
        void Emit() => Create([CSharpSyntaxTree.ParseText(Source)], references).Emit(Stream.Null);
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Emit) { IsBackground = true }.Start();
        }
    }
}
