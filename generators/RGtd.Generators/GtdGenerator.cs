using Microsoft.CodeAnalysis.CSharp.Syntax;
using RGtd.Generators.Parsing;
using RGtd.Generators.Rules;

namespace RGtd.Generators;

/// <summary>Compiles update rules, and turns problem declarations and sizes into unrolled kernels and typed learners.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class GtdGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        CompileRules(context);
        CompileSizes(context);
    }

    private static void CompileRules(IncrementalGeneratorInitializationContext context)
    {
        var rules = context.SyntaxProvider.ForAttributeWithMetadataName(
            "RGtd.Rules.GtdRuleAttribute", static (node, _) => node is TypeDeclarationSyntax, static (target, _) => RuleParser.Parse(target));
        var sound = rules.Where(static rule => rule.Rule is not null).Select(static (rule, _) => rule.Rule!);
        context.RegisterSourceOutput(
            sound.WithTrackingName("Rules"),
            static (output, rule) => output.AddSource(rule.HintName, new RuleEmitter(rule.Declaration, rule.Update).Emit()));

        var findings = rules.Collect().SelectMany(static (all, _) =>
        {
            IEnumerable<RuleOutput> namesakes = all.GroupBy(rule => rule.Name, StringComparer.OrdinalIgnoreCase).SelectMany(same => same.Skip(1));
            return all.SelectMany(rule => rule.Findings).Concat(namesakes.Select(rule => rule.AtName));
        });
        context.RegisterSourceOutput(
            findings.Combine(context.CompilationProvider),
            static (output, pair) => output.ReportDiagnostic(pair.Left.ToDiagnostic(pair.Right)));
    }

    private static void CompileSizes(IncrementalGeneratorInitializationContext context)
    {
        var problems = context.SyntaxProvider.ForAttributeWithMetadataName(
            "RGtd.GtdProblemAttribute", static (node, _) => node is TypeDeclarationSyntax, static (target, _) => ProblemParser.Parse(target));
        var requests = context.SyntaxProvider.ForAttributeWithMetadataName(
            "RGtd.GtdKernelsAttribute", static (node, _) => node is CompilationUnitSyntax, static (target, _) => SizeParser.Parse(target));

        context.RegisterSourceOutput(
            problems.Where(static d => d.Problem is not null).Select(static (d, _) => d.Problem!).WithTrackingName("Problems"),
            static (output, problem) => output.AddSource(problem.Type.HintName, ProblemEmitter.Emit(problem)));

        var all = problems.Collect().Combine(requests.Collect()).Select(static (pair, _) => pair.Left.AddRange(pair.Right));
        context.RegisterSourceOutput(
            all.SelectMany(static (declarations, _) => declarations.SelectMany(d => d.Sizes).Distinct().OrderBy(size => size)).WithTrackingName("Sizes"),
            static (output, size) => output.AddSource(FormattableString.Invariant($"Kernel-{size}.g.cs"), new SizeEmitter(size).Emit()));

        context.RegisterSourceOutput(
            all.SelectMany(static (declarations, _) => declarations.SelectMany(d => d.Findings)).Combine(context.CompilationProvider),
            static (output, pair) => output.ReportDiagnostic(pair.Left.ToDiagnostic(pair.Right)));
    }
}
