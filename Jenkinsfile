// Plans, builds and tests a Kubernetes cluster with Slipway.
// It needs Node.js 20.19 or later on the agent, and an "SSH Username with private key" credential named slipway-ssh-key.
pipeline {
  agent any

  options {
    disableConcurrentBuilds()
    // A restart from a later stage would pass over the approval.
    disableRestartFromStage()
    timeout(time: 3, unit: 'HOURS')
  }

  parameters {
    string(name: 'INVENTORY', defaultValue: '', description: 'The inventory. If empty, the one that ansible.cfg names.')
    string(name: 'LIMIT', defaultValue: '', description: 'Only the hosts that match this pattern. If empty, all.')
    booleanParam(name: 'PLAN_ONLY', defaultValue: false, description: 'Stop after the plan, and change nothing.')
    booleanParam(name: 'APPROVAL', defaultValue: true, description: 'Wait for someone to approve the plan.')
  }

  environment {
    // A job's first build has its parameters in `params`, but not in the environment.
    INVENTORY = "${params.INVENTORY ?: ''}"
    LIMIT = "${params.LIMIT ?: ''}"
    ANSIBLE_HOST_KEY_CHECKING = 'True'
  }

  stages {
    stage('Install') {
      steps {
        sh '''
          rm -rf reports && mkdir reports
          if [ -f package-lock.json ]; then command=ci; else command=install; fi
          npm "$command" --include=dev --ignore-scripts --no-audit --no-fund
          npm run build --if-present
        '''
      }
    }

    stage('Plan') {
      steps {
        slipway 'plan site --out=reports/plan.json >reports/plan.txt'
        // A run without hosts succeeds, and would pass for a built cluster.
        sh '''
          hosts=$(node --print 'require("./reports/plan.json").plan.hosts.length')
          [ "$hosts" != 0 ] || { echo 'No host is in masters or workers. Check INVENTORY and LIMIT.'; exit 1; }
        '''
      }
      post {
        always {
          sh '[ ! -f reports/plan.txt ] || cat reports/plan.txt'
          archiveArtifacts artifacts: 'reports/plan.*', allowEmptyArchive: true
        }
      }
    }

    stage('Approve') {
      when {
        expression { !params.PLAN_ONLY && params.APPROVAL != false }
      }
      steps {
        timeout(time: 1, unit: 'HOURS') {
          input message: 'Apply this plan?', ok: 'Apply'
        }
        // Fails if the hosts have changed in the meantime.
        slipway 'plan site --plan=reports/plan.json'
      }
    }

    stage('Apply') {
      when {
        expression { !params.PLAN_ONLY }
      }
      stages {
        stage('Preflight') {
          steps { runPlaybook 'preflight' }
        }

        stage('Prepare') {
          failFast true
          parallel {
            stage('System') {
              steps { runPlaybook 'system' }
            }
            stage('containerd') {
              steps { runPlaybook 'containerd' }
            }
            stage('cgroups') {
              steps { runPlaybook 'cgroups' }
            }
            stage('Kubernetes') {
              steps { runPlaybook 'kubernetes' }
            }
            stage('etcd') {
              steps { runPlaybook 'etcd' }
            }
          }
        }

        stage('Cluster') {
          failFast true
          parallel {
            stage('Control plane') {
              steps { runPlaybook 'control-plane' }
            }
            stage('Workers') {
              steps { runPlaybook 'workers' }
            }
          }
        }

        stage('Smoke test') {
          steps { runPlaybook 'smoke' }
        }
      }
      post {
        always {
          junit testResults: 'reports/*.xml', allowEmptyResults: true
        }
      }
    }
  }
}

void runPlaybook(String name) {
  slipway "run ${name} --junit=reports/${name}.xml"
}

// `words` become part of the script, so they are only ever text from this file. Parameters and credentials reach the
// shell as variables, which Groovy leaves alone between single quotes.
void slipway(String words) {
  withCredentials([sshUserPrivateKey(credentialsId: 'slipway-ssh-key', keyFileVariable: 'SSH_KEY', usernameVariable: 'SSH_USER')]) {
    sh label: "slipway ${words}", script: '''
      program=node_modules/.bin/slipway
      [ -e "$program" ] || program=bin/slipway.js # Slipway's own repository

      # Whoever can browse the workspace could read an admin kubeconfig, so none is kept here.
      set -- --private-key="$SSH_KEY" --user="$SSH_USER" --extra-vars=kubeconfig_path=
      [ -z "${INVENTORY:-}" ] || set -- "$@" --inventory="$INVENTORY"
      [ -z "${LIMIT:-}" ] || set -- "$@" --limit="$LIMIT"
      node "$program" ''' + words + ' "$@"'
  }
}
