source "survey"
graph [
  directed 1
  id "first"
  labels ":Map"
  graphferry "gf1:c9865b55:{'other_graphs':[{}],'document':{'prefixes':{'ex':'https://example.org/'}}}"
  node [
    id 0
    label "a"
    displayLabel "Harbour"
    labels ":ex\:Place:Quay"
    one "_networkx_list_start"
    one 1
    box "{&quot;deep&quot;:[[],1180591620717411303424,&quot;a \&quot;b\&quot; \\ 100%&quot;]}"
    far -INF
    page "form&#12;feed"
    id_ "taken"
    parent "mine"
    x_graphferry_ "gf1:mine"
    graphferry "gf1:c01165ce:{'escaped':{'_graphferry_':'_graphferry'},'nested':[[0,{'id':'inner'}]],'graph':0,'label':['636a8d56',[{'value':'Harbour','language':'en'},{'value':'Hafen','language':'de'}]],'dropped':{'none':null},'json':['box'],'keys':{'id_':'id','x_graphferry_':'_graphferry_'},'ports':['0d4cbb29',[{'id':'north','label':[{'value':'N'}],'data':{'depth':3.0},'ports':[{'id':'berth'}]}]]}"
  ]
  node [
    id 1
    label ""
    graphferry "gf1:a738bcdd:{'graph':0}"
  ]
  node [
    id 2
    label "b"
    parent_2 "a"
    label_ "an attribute"
    graphferry "gf1:6a11ab4f:{'inside':0,'parent':['parent_2','a'],'graph':0,'keys':{'label_':'label'}}"
  ]
  node [
    id 3
    label "hyper"
    hyperedge 1
    graphferry "gf1:59952581:{'hub':['hyperedge','hyper'],'graph':0,'values':{'hyperedge':['83dcefb7',true]}}"
  ]
  node [
    id 4
    label "c"
    graphferry "gf1:a738bcdd:{'graph':0}"
  ]
  node [
    id 5
    label "a_2"
    graphferry "gf1:85fbde86:{'node_id':['a_2','a'],'graph':1}"
  ]
  node [
    id 6
    label "&#65533;"
    graphferry "gf1:bd668f93:{'node_id':['%5Cufffd','%5Cud800'],'graph':1}"
  ]
  edge [
    source 2
    target 2
    directed 0
    graphferry "gf1:129c8aaa:{'inside':0,'graph':0,'added':{'directed':'f4dbdf21'},'endpoints':['3a833e6d',[{'node':'b','direction':'undir'},{'node':'b','direction':'undir'}]]}"
  ]
  edge [
    source 0
    target 1
    id "a"
    labels ":x:y"
    sourceport "north"
    targettype "to"
    graphferry "gf1:1abfe869:{'graph':0,'added':{'sourceport':'065871ad','targettype':'4f824ea9'},'endpoints':['b6d7ea5c',[{'node':'a','direction':'in','port':'north'},{'node':'','direction':'out','type':'to'}]]}"
  ]
  edge [
    source 0
    target 3
    graphferry "gf1:a738bcdd:{'graph':0}"
  ]
  edge [
    source 3
    target 2
    n 1
    graphferry "gf1:a738bcdd:{'graph':0}"
  ]
  edge [
    source 4
    target 3
    directed 0
    graphferry "gf1:c858720a:{'graph':0,'added':{'directed':'f4dbdf21'},'endpoints':['93837e5e',[{'node':'c','direction':'undir'},{'node':'hyper','direction':'undir'}]]}"
  ]
]
