// groovy jenkins.groovy BUILD: runs the current folder's Jenkinsfile. BUILD is JSON: {params, credentials, approves}.
// It knows only the directives and steps that Slipway's Jenkinsfile uses, and fails on any other.
import groovy.json.JsonSlurper
import java.util.concurrent.ConcurrentHashMap
import org.codehaus.groovy.control.CompilerConfiguration

/** The calls in a declarative block, as [name, arguments]. */
class Directives {
  List calls = []

  static List of(Closure block, List allowed) {
    def directives = new Directives()
    def bound = block.rehydrate(directives, block.owner, block.thisObject)
    bound.resolveStrategy = Closure.DELEGATE_ONLY
    bound()
    directives.calls.each { assert it[0] in allowed }
    directives.calls
  }

  static Map byName(Closure block, List allowed) { of(block, allowed).collectEntries { [it[0], it[1][0]] } }

  def getAny() { 'any' }

  def methodMissing(String name, arguments) { calls << [name, arguments as List] }
}

abstract class Pipeline extends Script {
  Map build
  Map params = [:]
  Map environment = [:]
  ThreadLocal<Map> secrets = ThreadLocal.withInitial { [:] }
  Set<Process> running = ConcurrentHashMap.newKeySet()

  void pipeline(Closure block) {
    def sections = Directives.byName(block, ['agent', 'options', 'parameters', 'environment', 'stages'])
    assert sections.agent == 'any'
    Directives.of(sections.options, ['disableConcurrentBuilds', 'disableRestartFromStage', 'timeout'])
    Directives.of(sections.parameters, ['string', 'booleanParam']).each { params[it[1][0].name] = it[1][0].defaultValue }
    assert params.keySet().containsAll(build.params.keySet())
    params += build.params

    // Defaults stay out of the environment, as in a job's first build; and an empty value unsets a variable.
    def assigned = [params: params]
    def assign = sections.environment.rehydrate(assigned, this, this)
    assign.resolveStrategy = Closure.DELEGATE_ONLY
    assign()
    assigned.remove('params')
    environment = (build.params + assigned).collectEntries { name, value -> [name, "$value".toString()] }.findAll { it.value }
    stagesIn(sections.stages).each { it() }
  }

  List<Closure> stagesIn(Closure block) {
    Directives.of(block, ['stage']).collect { call -> { -> runStage(call[1][0], call[1][1]) } }
  }

  void runStage(String name, Closure block) {
    def stage = Directives.byName(block, ['when', 'steps', 'stages', 'parallel', 'failFast', 'post'])
    assert ['steps', 'stages', 'parallel'].count { stage[it] } == 1
    if (stage.when && !inScript(Directives.byName(stage.when, ['expression']).expression)) return
    println "[start] $name"
    try {
      if (stage.steps) inScript(stage.steps)
      if (stage.stages) stagesIn(stage.stages).each { it() }
      if (stage.parallel) inParallel(stagesIn(stage.parallel), stage.failFast as boolean)
    } finally {
      if (stage.post) inScript(Directives.byName(stage.post, ['always']).always)
    }
    println "[end] $name"
  }

  def inScript(Closure block) { block.rehydrate(this, this, this)() }

  void inParallel(List<Closure> stages, boolean failFast) {
    def failures = [].asSynchronized()
    stages.collect { stage ->
      Thread.start {
        try {
          stage()
        } catch (Throwable failure) {
          failures << failure
          if (failFast) running.each { it.descendants().each { it.destroy() } }
        }
      }
    }*.join()
    if (failures) throw failures[0]
  }

  void sh(String script) { sh(script: script) }

  void sh(Map step) {
    assert ['script', 'label'].containsAll(step.keySet())
    def builder = new ProcessBuilder('sh', '-xec', step.script as String).redirectErrorStream(true)
    builder.environment().putAll(environment + secrets.get())
    def process = builder.start()
    running << process
    process.outputStream.close()
    process.inputStream.eachLine { println it }
    int code = process.waitFor()
    running.remove(process)
    if (code != 0) throw new IOException("script returned exit code $code")
  }

  Map sshUserPrivateKey(Map binding) {
    def credential = build.credentials[binding.credentialsId]
    [(binding.keyFileVariable): credential.keyFile, (binding.usernameVariable): credential.username]
  }

  void withCredentials(List<Map> bindings, Closure body) {
    secrets.set(bindings.sum())
    try {
      body()
    } finally {
      secrets.remove()
    }
  }

  void timeout(Map limit, Closure body) { body() }

  void input(Map step) {
    println "[input] $step.message"
    if (!build.approves) throw new InterruptedException('Rejected')
  }

  void archiveArtifacts(Map step) { println "[archived] ${filesAt(step.artifacts)}" }

  void junit(Map step) { println "[junit] ${filesAt(step.testResults).each { new XmlSlurper().parse(new File(it)) }}" }

  List<String> filesAt(String glob) {
    def folder = new File(glob).parentFile
    def matcher = folder.toPath().fileSystem.getPathMatcher("glob:$glob")
    folder.listFiles().findAll { matcher.matches(it.toPath()) }*.path.sort()
  }
}

def shell = new GroovyShell(this.class.classLoader, new CompilerConfiguration(scriptBaseClass: Pipeline.name))
Pipeline jenkinsfile = shell.parse(new File('Jenkinsfile'))
jenkinsfile.setBuild(new JsonSlurper().parseText(args[0]))
jenkinsfile.run()
