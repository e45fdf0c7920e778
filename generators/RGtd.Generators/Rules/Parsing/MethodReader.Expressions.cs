using System.Globalization;
using Microsoft.CodeAnalysis.Operations;

namespace RGtd.Generators.Rules;

/// <summary>This part has the expressions.</summary>
internal sealed partial class MethodReader
{
    private const int LongestQuote = 60;

    private static RuleException Unsupported(IOperation operation)
    {
        if (operation.DescendantsAndSelf().Any(part => part is IInvalidOperation || part.Type?.TypeKind == TypeKind.Error))
        {
            return new(null);
        }

        string text = operation.Syntax.ToString().Split('\n')[0].Trim();
        string quote = text.Length > LongestQuote ? text.Substring(0, LongestQuote) + "..." : text;
        return RuleException.At(
            operation, Catalogue.NotCompilable, $"'{quote}'", "A rule computes with double, bool and Vector, and chooses with 'if' or '?:'");
    }

    private static bool IsVariable(IOperation operation) =>
        operation is ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation { Instance: IInstanceReferenceOperation };

    private static bool IsAllowed(ITypeSymbol? type) =>
        type is null or { SpecialType: SpecialType.System_Double or SpecialType.System_Boolean or SpecialType.System_Void }
        || (type is INamedTypeSymbol { IsTupleType: true } tuple && !tuple.TupleElements.Any(part => IsCondition(part.Type)))
        || Intrinsics.IsVector(type)
        || Intrinsics.IsStep(type);

    /// <summary>An extension can give a vector an operator that means something else than ours would.</summary>
    private static bool HasForeignOperator(IOperation operation)
    {
        IMethodSymbol? method = (operation as IBinaryOperation)?.OperatorMethod
            ?? (operation as ICompoundAssignmentOperation)?.OperatorMethod
            ?? (operation as IUnaryOperation)?.OperatorMethod;
        return method is not null && !Intrinsics.IsLibrary(method.ContainingType);
    }

    private Node NodeOf(IOperation expression) => Evaluate(expression).Node ?? throw Unsupported(expression);

    private Value Evaluate(IOperation expression)
    {
        if (expression.ConstantValue is { HasValue: true, Value: double or float or int or long or bool })
        {
            return Value.Of(_graph.Constant(Convert.ToDouble(expression.ConstantValue.Value, CultureInfo.InvariantCulture)));
        }

        return expression switch
        {
            // A choice between whole numbers, as in `done ? 0 : 1`, is exact as a double too.
            IConditionalOperation choice => Choose(choice),
            _ when !IsAllowed(expression.Type) => throw Unsupported(expression),
            _ when HasForeignOperator(expression) => throw Unsupported(expression),
            IConversionOperation { OperatorMethod: null } conversion => Evaluate(conversion.Operand),
            IConversionOperation conversion when Intrinsics.IsVector(conversion.OperatorMethod.ContainingType) =>
                Value.Of(_graph.Spread(NodeOf(conversion.Operand))),
            IDefaultValueOperation { Type.IsTupleType: false } when !Intrinsics.IsStep(expression.Type) =>
                Value.Of(Intrinsics.IsVector(expression.Type) ? _graph.ZeroVector : _graph.Zero),
            IFieldReferenceOperation { Field.ContainingType.IsTupleType: true } part => PartOfTuple(part),
            ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation =>
                Place(expression).Value ?? throw new RuleException(null),
            IPropertyReferenceOperation property => Read(property),
            IInvocationOperation call => Invoke(call),
            IUnaryOperation unary => Value.Of(Unary(unary)),
            IBinaryOperation binary => Value.Of(Binary(binary)),
            ITupleOperation tuple => new(null, [.. tuple.Elements.Select(Evaluate)]),
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation =>
                Assign(((IAssignmentOperation)expression).Target, Evaluate(((IAssignmentOperation)expression).Value)),
            ICompoundAssignmentOperation compound => Assign(compound.Target, Value.Of(Compound(compound))),
            IIncrementOrDecrementOperation step => Increment(step),
            _ => throw Unsupported(expression),
        };
    }

    private Value Choose(IConditionalOperation choice)
    {
        Node condition = NodeOf(choice.Condition);
        Value whenTrue = Value.Nothing;
        Value whenFalse = Value.Nothing;
        Branch(condition, () => whenTrue = Evaluate(choice.WhenTrue), () => whenFalse = Evaluate(choice.WhenFalse!));
        return Value.Choose(_graph, condition, whenTrue, whenFalse, IsCondition(choice.Type));
    }

    private Value PartOfTuple(IFieldReferenceOperation part)
    {
        int place = part.Field.ContainingType.TupleElements.IndexOf(part.Field, 0, SymbolEqualityComparer.Default);
        place = place >= 0 ? place : int.Parse(part.Field.Name.Substring("Item".Length), CultureInfo.InvariantCulture) - 1;
        return Evaluate(part.Instance!).Parts[place];
    }

    private Value Read(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = reference.Property;
        if (property.IsIndexer)
        {
            throw RuleException.At(reference, Catalogue.NotCompilable, "An index", "A rule treats all features alike");
        }

        if (Intrinsics.IsStep(property.ContainingType))
        {
            Evaluate(reference.Instance!);
            return Value.Of(_inputs.Read(property.Name));
        }

        return Intrinsics.IsVector(property.ContainingType) && property.Name == "Zero"
            ? Value.Of(_graph.ZeroVector)
            : Call(reference, property.GetMethod ?? throw new RuleException(null), reference.Instance, reference.Arguments);
    }

    private Value Invoke(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (!Intrinsics.IsLibrary(method.ContainingType))
        {
            return Call(call, method, call.Instance, call.Arguments);
        }

        var arguments = call.Arguments.Select(argument => (argument.Parameter!.Ordinal, Node: NodeOf(argument.Value))).ToList();
        Node[] operands = [.. arguments.OrderBy(argument => argument.Ordinal).Select(argument => argument.Node)];
        Node? result = _intrinsics.Call(method.Name, operands);
        return Value.Of(result ?? throw RuleException.At(call, Catalogue.UnknownMethod, method.Name));
    }

    private Node Unary(IUnaryOperation unary) => unary.OperatorKind switch
    {
        UnaryOperatorKind.Plus => NodeOf(unary.Operand),
        UnaryOperatorKind.Minus => _graph.Negate(NodeOf(unary.Operand)),
        UnaryOperatorKind.Not => _graph.Not(NodeOf(unary.Operand)),
        _ => throw Unsupported(unary),
    };

    private Node Binary(IBinaryOperation binary)
    {
        Node left = NodeOf(binary.LeftOperand);
        Node right = left;
        void ReadRight() => right = NodeOf(binary.RightOperand);

        // The right side of && or || takes effect only where the left does not settle the result.
        Node needsRight = binary.OperatorKind switch
        {
            BinaryOperatorKind.ConditionalAnd => left,
            BinaryOperatorKind.ConditionalOr => _graph.Not(left),
            _ => _graph.One,
        };
        Branch(needsRight, ReadRight, () => { });
        return _intrinsics.Binary(binary.OperatorKind, left, right, IsCondition(binary.LeftOperand.Type)) ?? throw Unsupported(binary);
    }

    private Node Compound(ICompoundAssignmentOperation compound)
    {
        Node before = NodeOf(compound.Target);
        return _intrinsics.Binary(compound.OperatorKind, before, NodeOf(compound.Value), IsCondition(compound.Type))
            ?? throw Unsupported(compound);
    }

    private Value Increment(IIncrementOrDecrementOperation step)
    {
        Node before = NodeOf(step.Target);
        Node change = _graph.Constant(step.Kind == OperationKind.Increment ? 1 : -1);
        Value after = Assign(step.Target, Value.Of(_graph.Add(before, change)));
        return step.IsPostfix ? Value.Of(before) : after;
    }

    private Value Assign(IOperation target, Value value)
    {
        if (target is IDeclarationExpressionOperation { Expression: ITupleOperation declared })
        {
            return Assign(declared, value);
        }

        if (target is ITupleOperation tuple)
        {
            return new(null, [.. tuple.Elements.Zip(value.Parts, Assign)]);
        }

        Variable variable = Place(target);
        if (variable.IsFixed)
        {
            throw RuleException.At(target, Catalogue.NotCompilable, "An assignment to a parameter", "Keep what changes in another field");
        }

        variable.Assign(_graph, _isReached, value);
        return value;
    }

    private Variable Place(IOperation target) => target switch
    {
        IDeclarationExpressionOperation declaration => Place(declaration.Expression),
        IDiscardOperation => new(null),
        ILocalReferenceOperation { IsDeclaration: true } local => _variables[local.Local] = new(null, IsCondition(local.Type)),
        ILocalReferenceOperation local when _variables.TryGetValue(local.Local, out Variable? known) => known,
        IParameterReferenceOperation parameter when _variables.TryGetValue(parameter.Parameter, out Variable? known) => known,
        IFieldReferenceOperation { Instance: IInstanceReferenceOperation } field
            when SymbolEqualityComparer.Default.Equals(field.Field.ContainingType, _type) => _fields[field.Field.Name],
        IFieldReferenceOperation { Field.IsStatic: true } =>
            throw RuleException.At(target, Catalogue.NotCompilable, "A static field", "Make it const, or a [Parameter] of the rule"),
        _ => throw Unsupported(target),
    };
}
