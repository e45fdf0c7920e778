using Microsoft.CodeAnalysis.Operations;

namespace RGtd.Generators.Rules;

/// <summary>Reads a rule's method into a graph, by running it on symbols. This part has the statements and the calls.</summary>
internal sealed partial class MethodReader
{
    private const int MostCalls = 2000;

    private readonly Graph _graph = new();
    private readonly Compilation _compilation;
    private readonly INamedTypeSymbol _type;
    private readonly RuleDeclaration _rule;
    private readonly StepInputs _inputs;
    private readonly Intrinsics _intrinsics;
    private readonly Dictionary<string, Variable> _fields = [];
    private readonly Dictionary<ISymbol, Variable> _variables = new(SymbolEqualityComparer.Default);
    private readonly Stack<Frame> _frames = [];

    // The condition under which the present statement runs.
    private Node _isReached;
    private int _calls;

    public MethodReader(Compilation compilation, INamedTypeSymbol type, RuleDeclaration rule)
    {
        _compilation = compilation;
        _type = type;
        _rule = rule;
        _inputs = new(_graph);
        _intrinsics = new(_graph);
        _isReached = _graph.One;
    }

    /// <summary>The methods that were read.</summary>
    public List<SyntaxNode> Sources { get; } = [];

    public Update Read(IMethodSymbol method)
    {
        foreach (Field field in _rule.Fields)
        {
            Node before = _graph.Leaf(Op.State, field.Name, field.IsVector);
            _fields[field.Name] = new(Value.Of(field.IsTrace ? _graph.Select(_inputs.IsFirst, _graph.Zero, before) : before));
        }

        for (int i = 0; i < _rule.Parameters.Count; i++)
        {
            Node parameter = _graph.Leaf(Op.Parameter, i.ToString(System.Globalization.CultureInfo.InvariantCulture));
            _fields[_rule.Parameters[i].Field] = new(Value.Of(parameter)) { IsFixed = true };
        }

        Inline(method, BodyOf(method) ?? throw new RuleException(null), [new(Value.Nothing)]);
        return new(_graph, [.. _rule.Fields.Select(field => (field, _fields[field.Name].Value!.Node!)), .. _inputs.Memory]);
    }

    private static bool IsCondition(ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    private void Run(IOperation statement)
    {
        switch (statement)
        {
            case IBlockOperation block:
                block.Operations.ToList().ForEach(Run);
                break;
            case IVariableDeclarationGroupOperation group:
                group.Declarations.SelectMany(declaration => declaration.Declarators).ToList().ForEach(Declare);
                break;
            case IExpressionStatementOperation expression:
                Evaluate(expression.Operation);
                break;
            case IConditionalOperation choice:
                Branch(NodeOf(choice.Condition), () => Run(choice.WhenTrue), () => RunIfAny(choice.WhenFalse));
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Return(exit.ReturnedValue is null ? Value.Nothing : Evaluate(exit.ReturnedValue));
                break;
            case ILocalFunctionOperation or IEmptyOperation:
                break;
            case ILoopOperation:
                throw RuleException.At(statement, Catalogue.NotCompilable, "A loop", "Operators on vectors already work on every feature");
            default:
                throw Unsupported(statement);
        }
    }

    private void RunIfAny(IOperation? statement)
    {
        if (statement is not null)
        {
            Run(statement);
        }
    }

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        ILocalSymbol local = declarator.Symbol;
        IOperation? initial = declarator.GetVariableInitializer()?.Value;
        _variables[local] = local.IsRef
            ? Place(initial!)
            : new(initial is null ? null : Evaluate(initial), IsCondition(local.Type));
    }

    private void Branch(Node condition, Action whenTrue, Action whenFalse)
    {
        Node before = _isReached;
        Node taken = _graph.Apply(Op.And, before, condition);
        Node skipped = _graph.Apply(Op.And, before, _graph.Not(condition));

        _isReached = taken;
        whenTrue();
        Node afterTrue = _isReached;
        _isReached = skipped;
        whenFalse();

        bool neitherReturns = afterTrue == taken && _isReached == skipped;
        _isReached = neitherReturns ? before : _graph.Apply(Op.Or, afterTrue, _isReached);
    }

    private void Return(Value value)
    {
        _frames.Peek().Result.Assign(_graph, _isReached, value);
        _isReached = _graph.Zero;
    }

    private Value Call(IOperation call, IMethodSymbol method, IOperation? instance, IReadOnlyList<IArgumentOperation> arguments)
    {
        if (instance is not (null or IInstanceReferenceOperation) || BodyOf(method) is not { } body)
        {
            throw RuleException.At(call, Catalogue.UnknownMethod, method.AssociatedSymbol?.Name ?? method.Name);
        }

        if (_frames.Any(frame => SymbolEqualityComparer.Default.Equals(frame.Method, method)) || ++_calls > MostCalls)
        {
            throw RuleException.At(call, Catalogue.NotCompilable, "Recursion", "Write the steps out");
        }

        var bound = new Variable[method.Parameters.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            IParameterSymbol parameter = argument.Parameter!;
            bool isAlias = parameter.RefKind is RefKind.Ref or RefKind.Out
                || (parameter.RefKind == RefKind.In && IsVariable(argument.Value));
            bound[parameter.Ordinal] = isAlias ? Place(argument.Value) : new(Evaluate(argument.Value), IsCondition(parameter.Type));
        }

        return Inline(method, body, bound);
    }

    private Value Inline(IMethodSymbol method, IOperation body, Variable[] arguments)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            _variables[method.OriginalDefinition.Parameters[i]] = arguments[i];
        }

        Node isReached = _isReached;
        _frames.Push(new(method, new(null, IsCondition(method.ReturnType))));
        Run(body);
        _isReached = isReached;
        return _frames.Pop().Result.Value ?? Value.Nothing;
    }

    /// <summary>Null for a method whose source is not in this project.</summary>
    private IOperation? BodyOf(IMethodSymbol method)
    {
        SyntaxNode? syntax = (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        if (syntax is null || method.IsGenericMethod || !_compilation.ContainsSyntaxTree(syntax.SyntaxTree))
        {
            return null;
        }

        Sources.Add(syntax);
        return _compilation.GetSemanticModel(syntax.SyntaxTree).GetOperation(syntax) switch
        {
            IMethodBodyOperation declared => declared.BlockBody ?? declared.ExpressionBody,
            ILocalFunctionOperation local => local.Body,
            var other => other as IBlockOperation,
        };
    }

    private sealed record Frame(IMethodSymbol Method, Variable Result);
}
