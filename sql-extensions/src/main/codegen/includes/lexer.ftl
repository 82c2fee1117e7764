<#-- Members of the lexer. -->

    private int lastKind = EOF;

    /** JavaCC calls this for each token. After a dot, any word is a name. */
    void CommonTokenAction(Token token) {
        if (lastKind == DOT) {
            takeAsName(token);
        }
        lastKind = token.kind;
    }

    /** Makes a keyword a name, and leaves any other token. */
    void takeAsName(Token token) {
        if (token.image.matches("[a-zA-Z][a-zA-Z_0-9]*")) {
            token.kind = IDENTIFIER;
        }
    }
